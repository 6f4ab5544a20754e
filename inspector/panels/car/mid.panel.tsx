import type { simMidMachine } from '../../../sim/car/catalogue.js';
import { Button, Display, type Panel, Row, useActor } from '../../cockpit/kit.js';
import './car.css';
import { Source } from './source.js';

/** The left half of the row; the bridge labels no others. */
const SOFT_KEYS = [0, 1, 2, 3, 4, 5] as const;

function View() {
  const mid = useActor<typeof simMidMachine>('world.simMid');
  if (!mid) return null;
  const { title, telephone, labels } = mid.context;
  return (
    <>
      <Display label="MID" columns={24} lit={mid.isIn('lit')}>
        {telephone || title || ' '}
      </Display>
      <div class="car-keys">
        {SOFT_KEYS.map((key) => (
          <Button
            label={labels[key]?.trim() || String(key + 1)}
            onClick={() => mid.send({ type: 'sim.midKey', key })}
          />
        ))}
      </div>
      <Row layout="fill">
        <Button label="Audio" onClick={() => mid.send({ type: 'sim.midKey', key: 'audio' })} />
        <Button
          label="Computer"
          onClick={() => mid.send({ type: 'sim.midKey', key: 'computer' })}
        />
      </Row>
      <Source />
    </>
  );
}

export const panel: Panel = { title: 'MID', order: 20, needs: ['world.simMid'], View };
