import type { simRadioMachine } from '../../../sim/car/catalogue.js';
import { Badge, Button, Choice, Row, useActor } from '../../cockpit/kit.js';

const SOURCES = [
  ['tuner', 'Tuner'],
  ['changer', 'CD changer'],
] as const;

/** The radio's source and volume, under whichever display the car has. */
export function Source() {
  const radio = useActor<typeof simRadioMachine>('world.simRadio');
  if (!radio) return null;
  return (
    <Row layout="spread">
      <Choice
        label="Source"
        value={radio.context.source === 'changer' ? 'changer' : 'tuner'}
        options={SOURCES}
        onChange={(source) => radio.send({ type: 'sim.select', source })}
      />
      <Button
        label="Power"
        pressed={radio.isIn('awake.on')}
        onClick={() => radio.send({ type: 'sim.radioKey', key: 'power' })}
      />
      <Badge>Vol. {radio.context.volume}</Badge>
    </Row>
  );
}
