import type { simClusterMachine, simWheelMachine } from '../../../sim/car/catalogue.js';
import type { WheelKey } from '../../../sim/car/events.js';
import { Button, Choice, Display, type Panel, Row, useActor } from '../../cockpit/kit.js';

const POSITIONS = [
  ['off', 'Off'],
  ['accessory', 'Accessory'],
  ['on', 'On'],
] as const;
const HOLD_MS = 2_500;

function View() {
  const cluster = useActor<typeof simClusterMachine>('world.simCluster');
  const wheel = useActor<typeof simWheelMachine>('world.simWheel');
  if (!cluster || !wheel) return null;
  const press = (key: WheelKey, forMs?: number) => () =>
    wheel.send({ type: 'sim.wheel', key, forMs });
  return (
    <>
      <Choice
        label="Ignition"
        value={cluster.context.position}
        options={POSITIONS}
        onChange={(position) => cluster.send({ type: 'sim.turnKey', position })}
      />
      <Row layout="fill">
        <Button label="Rewind" icon="rewind" iconOnly onClick={press('previous', HOLD_MS)} />
        <Button label="Previous" icon="previous" iconOnly onClick={press('previous')} />
        <Button label="Next" icon="next" iconOnly onClick={press('next')} />
        <Button label="Fast forward" icon="forward" iconOnly onClick={press('next', HOLD_MS)} />
      </Row>
      <Row layout="fill">
        <Button label="Quieter" icon="minus" iconOnly onClick={press('volumeDown')} />
        <Button label="Louder" icon="plus" iconOnly onClick={press('volumeUp')} />
        <Button label="Talk" icon="call" iconOnly onClick={press('talk')} />
        <Button label="R/T" pressed={wheel.context.telephoneMode} onClick={press('rt')} />
      </Row>
      {cluster.context.text && <Display label="Cluster">{cluster.context.text}</Display>}
    </>
  );
}

export const panel: Panel = {
  title: 'Key and wheel',
  order: 10,
  needs: ['world.simCluster', 'world.simWheel'],
  View,
};
