import type { simGatewayMachine } from '../../../sim/bluetooth/hfp/catalogue.js';
import { Button, Heading, type Panel, Row, Slider, Toggle, useActor } from '../../cockpit/kit.js';
import { CallList } from './call-list.js';

const CALLERS = [
  ['Home', '+441632960001'],
  ['Garage', '+441632960002'],
  ['Withheld', undefined],
] as const;

function View() {
  const gateway = useActor<typeof simGatewayMachine>('world.gateway');
  if (!gateway) return <CallList />;
  const { calls, network, isOnHandset } = gateway.context;
  const isSettingUp = calls.some(({ status }) => !['active', 'held', 'parked'].includes(status));
  const isCalling = calls.some(({ status }) => status === 'dialling' || status === 'alerting');

  return (
    <>
      <CallList />
      <Heading>The other end</Heading>
      <Row layout="fill">
        {CALLERS.map(([label, number]) => (
          <Button
            label={label}
            icon="call"
            disabled={isSettingUp}
            onClick={() => gateway.send({ type: 'sim.call.ring', number })}
          />
        ))}
      </Row>
      <Row layout="fill">
        <Button
          label="They pick up"
          disabled={!isCalling}
          onClick={() => gateway.send({ type: 'sim.call.pickUp' })}
        />
        <Button
          label="They hang up"
          disabled={calls.length === 0}
          onClick={() => gateway.send({ type: 'sim.call.hangUp' })}
        />
      </Row>
      <Slider
        label="Signal"
        value={network.signal}
        max={5}
        onChange={(signal) =>
          gateway.send({
            type: 'sim.call.network',
            changes: { signal, service: Number(signal > 0) },
          })
        }
      />
      <Toggle
        label="Talk on the handset"
        on={isOnHandset}
        onChange={(on) => gateway.send({ type: 'sim.call.handset', isOnHandset: on })}
      />
    </>
  );
}

export const panel: Panel = { title: 'Calls', order: 40, needs: ['call'], View };
