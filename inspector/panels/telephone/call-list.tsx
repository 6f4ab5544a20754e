import type {
  callMachine,
  hfpAudioMachine,
  hfpStatusMachine,
} from '../../../machines/bluetooth/hfp/catalogue.js';
import type { phonebookMachine } from '../../../machines/bluetooth/pbap/catalogue.js';
import type { CallStatus } from '../../../protocols/bluetooth/hfp/calls.js';
import {
  Badge,
  Button,
  Facts,
  Hint,
  Item,
  Row,
  TextForm,
  type Tone,
  useActor,
} from '../../cockpit/kit.js';

const TONES: Partial<Record<CallStatus, Tone>> = {
  active: 'good',
  incoming: 'warn',
  waiting: 'warn',
};
const CODECS = { cvsd: 'CVSD', msbc: 'mSBC', lc3: 'LC3' };

function Controls() {
  const call = useActor<typeof callMachine>('call');
  if (!call) return null;
  const { calls } = call.context;
  if (calls.length === 0) {
    return (
      <TextForm
        label="Number"
        action="Dial"
        onSubmit={(number) => call.send({ type: 'call.dial', number })}
      />
    );
  }
  const isRinging = call.isIn('incoming') || call.isIn('waiting');
  const hasHeld = calls.some(({ status }) => status === 'held');
  const canHold = ['active', 'multiparty', 'held'].some(call.isIn);
  const holdLabel = call.isIn('held') ? 'Resume' : hasHeld ? 'Swap' : 'Hold';

  return (
    <>
      {calls.map(({ name, number, status, multiparty }) => (
        <Item title={name ?? number ?? 'Withheld number'} detail={name && number}>
          <Badge tone={TONES[status] ?? 'info'}>{multiparty ? `${status}, joined` : status}</Badge>
        </Item>
      ))}
      <Row layout="fill">
        {isRinging && (
          <Button label="Answer" tone="good" onClick={() => call.send({ type: 'call.answer' })} />
        )}
        {canHold && <Button label={holdLabel} onClick={() => call.send({ type: 'call.swap' })} />}
        {call.isIn('active') && hasHeld && (
          <Button label="Join" onClick={() => call.send({ type: 'call.merge' })} />
        )}
        <Button
          label={isRinging ? 'Reject' : 'Hang up'}
          tone="bad"
          onClick={() => call.send({ type: isRinging ? 'call.reject' : 'call.hangUp' })}
        />
      </Row>
    </>
  );
}

/** The calls as the bridge knows them, with what the driver could do about them. */
export function CallList() {
  const status = useActor<typeof hfpStatusMachine>('hfpStatus');
  const audio = useActor<typeof hfpAudioMachine>('hfpAudio');
  const phonebook = useActor<typeof phonebookMachine>('phonebook');
  if (!status?.isIn('online')) return <Hint>No phone is connected for calls.</Hint>;
  const { service, operator, signal, roaming } = status.context;
  const codec = Object.entries(CODECS).find(([state]) => audio?.isIn(`connected.${state}`))?.[1];

  return (
    <>
      <Facts
        facts={{
          Network: service
            ? `${operator || 'Available'}, ${signal} of 5${roaming ? ', roaming' : ''}`
            : 'None',
          Phonebook: phonebook?.isIn('connected.ready')
            ? `${phonebook.context.sizes.contacts} numbers`
            : undefined,
          Sound: codec && `In the car, ${codec}`,
        }}
      />
      <Controls />
    </>
  );
}
