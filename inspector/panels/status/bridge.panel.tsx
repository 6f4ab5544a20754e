import type {
  changerMachine,
  ignitionMachine,
  soundMachine,
} from '../../../machines/car/radio/catalogue.js';
import type { ibusAdapterMachine } from '../../../machines/ibus/catalogue.js';
import { Facts, Hint, Lamp, type Panel, Row, useActor } from '../../cockpit/kit.js';

function View() {
  const adapter = useActor<typeof ibusAdapterMachine>('ibusAdapter');
  const ignition = useActor<typeof ignitionMachine>('ignition');
  const changer = useActor<typeof changerMachine>('changer');
  const sound = useActor<typeof soundMachine>('sound');
  const isAwake = adapter?.isIn('awake') ?? false;
  const isOpen = isAwake || (adapter?.isIn('asleep') ?? false);
  const isChosen = changer?.isIn('transport.selected') ?? false;
  return (
    <>
      <Row layout="spread">
        <Lamp label="Adapter" tone={isOpen ? 'good' : 'bad'} />
        <Lamp label="Bus awake" tone="good" on={isAwake} />
        <Lamp label="Ignition" tone="good" on={ignition?.isIn('on') ?? false} />
      </Row>
      {adapter?.context.fault && <Hint>{adapter.context.fault}</Hint>}
      <Facts
        facts={{ 'CD changer': isChosen ? 'selected' : 'not selected', Sound: sound?.state }}
      />
    </>
  );
}

export const panel: Panel = { title: 'Bridge', order: 35, needs: ['ibusAdapter'], View };
