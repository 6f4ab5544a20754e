import type {
  adapterMachine,
  discoveryMachine,
  nowPlayingMachine,
  pairingMachine,
  pairingWindowMachine,
  phonesMachine,
  speakerMachine,
} from '../../../machines/bluetooth/catalogue.js';
import type { Device } from '../../../machines/bluetooth/events.js';
import {
  Button,
  Figure,
  Hint,
  Item,
  Lamp,
  type Panel,
  Row,
  TextForm,
  Toggle,
  useActor,
} from '../../cockpit/kit.js';

function Question() {
  const pairing = useActor<typeof pairingMachine>('pairing');
  if (!pairing?.isIn('pairing')) return null;
  const { address, request } = pairing.context;
  const reply = (accept: boolean, code?: string): void =>
    pairing.send({ type: 'pairing.reply', accept, code });

  return (
    <>
      <Figure label={`Pairing with ${address}`} value={request?.passkey ?? '…'} />
      {pairing.isIn('pairing.awaitingReply') && (
        <Row>
          {request?.kind === 'confirm' ? (
            <Button label="It matches" tone="good" onClick={() => reply(true)} />
          ) : (
            <TextForm label="Code" action="Pair" onSubmit={(code) => reply(true, code)} />
          )}
          <Button label="Refuse" tone="bad" onClick={() => reply(false)} />
        </Row>
      )}
    </>
  );
}

function Silence() {
  const cause = useActor<typeof speakerMachine>('speaker')?.context.silence;
  if (cause === undefined) return null;
  return (
    <>
      <Lamp label="No sound" tone="bad" />
      <Hint>{cause}</Hint>
    </>
  );
}

function DeviceItem({ device: { address, name, kind, paired, connected } }: { device: Device }) {
  const adapter = useActor<typeof adapterMachine>('adapter');
  const pairing = useActor<typeof pairingMachine>('pairing');
  const phones = useActor<typeof phonesMachine>('phones');
  const playing = useActor<typeof nowPlayingMachine>('nowPlaying')?.context;
  const title = playing?.phone === address && playing.player?.track.title;
  const forget = (): void => {
    if (confirm(`Forget ${name}? It will have to pair again.`)) {
      adapter?.send({ type: 'bluetooth.forget', address });
    }
  };

  if (!paired) {
    return (
      <Item title={name} detail={`${kind}, nearby`}>
        <Button label="Pair" onClick={() => pairing?.send({ type: 'bluetooth.pair', address })} />
      </Item>
    );
  }
  const type = connected ? 'bluetooth.disconnect' : 'bluetooth.connect';
  return (
    <Item title={name} detail={title || `${kind}, ${connected ? 'connected' : 'paired'}`}>
      <Button
        label={connected ? 'Disconnect' : 'Connect'}
        onClick={() => phones?.send({ type, address })}
      />
      <Button label={`Forget ${name}`} icon="close" iconOnly tone="quiet" onClick={forget} />
    </Item>
  );
}

function View() {
  const radio = useActor<typeof adapterMachine>('adapter')?.context;
  const window = useActor<typeof pairingWindowMachine>('pairingWindow');
  const discovery = useActor<typeof discoveryMachine>('discovery');
  if (!radio?.adapter) return <Hint>{radio?.problem ?? 'The adapter is starting.'}</Hint>;
  const searching = discovery?.isIn('started') ?? false;

  return (
    <>
      <Row layout="spread">
        <Lamp label={radio.adapter.name} tone="good" />
        <Button
          label={searching ? 'Stop searching' : 'Search'}
          icon="search"
          onClick={() =>
            discovery?.send({ type: searching ? 'gap.cancelDiscovery' : 'gap.startDiscovery' })
          }
        />
      </Row>
      <Toggle
        label="Open for pairing"
        on={window?.isIn('available.open') ?? false}
        onChange={(on) => window?.send({ type: on ? 'pairing.open' : 'pairing.close' })}
      />
      <Silence />
      <Question />
      {radio.devices.map((device) => (
        <DeviceItem key={device.address} device={device} />
      ))}
      {radio.devices.length === 0 && (
        <Hint>Choose “{radio.adapter.name}” in the phone's Bluetooth settings.</Hint>
      )}
    </>
  );
}

export const panel: Panel = { title: 'Status and pairing', order: 60, needs: ['adapter'], View };
