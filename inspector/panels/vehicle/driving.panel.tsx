import type {
  simBodyMachine,
  simInstrumentsMachine,
  simLightsMachine,
} from '../../../sim/car/vehicle/catalogue.js';
import type { Shift } from '../../../sim/car/vehicle/events.js';
import {
  Button,
  Choice,
  Hint,
  type Panel,
  Row,
  senderTo,
  Slider,
  Toggle,
  useActor,
} from '../../cockpit/kit.js';

const GEARS = [
  ['park', 'P'],
  ['reverse', 'R'],
  ['neutral', 'N'],
  ['drive', 'D'],
] as const;

/** The parking sensors hear the gear too, so it goes on the bus. */
const shift = senderTo<Shift>('world');

function View() {
  const instruments = useActor<typeof simInstrumentsMachine>('world.simInstruments');
  const body = useActor<typeof simBodyMachine>('world.simBody');
  const lights = useActor<typeof simLightsMachine>('world.simLights');
  if (!instruments || !body || !lights) return null;
  const touch = (side: 'left' | 'right') => () =>
    lights.send({ type: 'sim.stalk', side, touch: true });
  const remote = (button: 'lock' | 'unlock') => () => body.send({ type: 'sim.remote', button });
  return (
    <>
      {instruments.isIn('on') ? (
        <Slider
          label="Speed"
          value={instruments.context.kmh}
          max={200}
          step={2}
          format={(kmh) => `${kmh} km/h`}
          onChange={(kmh) => instruments.send({ type: 'sim.drive', kmh })}
        />
      ) : (
        <Hint>Turn the ignition on to drive.</Hint>
      )}
      <Choice
        label="Gear"
        value={instruments.context.gear}
        options={GEARS}
        onChange={(gear) => shift({ type: 'sim.shift', gear })}
      />
      <Row layout="fill">
        <Button label="Indicate left" onClick={touch('left')} />
        <Button label="Indicate right" onClick={touch('right')} />
      </Row>
      <Row layout="spread">
        <Toggle
          label="Headlamps"
          on={lights.context.headlamps}
          onChange={(on) => lights.send({ type: 'sim.headlamps', on })}
        />
        <Toggle
          label="Door open"
          on={body.context.doors.includes('driver')}
          onChange={(open) => body.send({ type: 'sim.door', door: 'driver', open })}
        />
      </Row>
      <Row layout="fill">
        <Button label="Remote lock" onClick={remote('lock')} />
        <Button label="Remote unlock" onClick={remote('unlock')} />
      </Row>
    </>
  );
}

export const panel: Panel = { title: 'Driving', order: 51, needs: ['world.simInstruments'], View };
