import type { simRadioMachine } from '../../../sim/car/catalogue.js';
import { Badge, Choice, Row, useActor } from '../../cockpit/kit.js';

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
        value={radio.isIn('changer') ? 'changer' : 'tuner'}
        options={SOURCES}
        onChange={(source) => radio.send({ type: 'sim.select', source })}
      />
      <Badge>Volume {radio.context.volume}</Badge>
    </Row>
  );
}
