import type { simRadioDisplayMachine, simRadioMachine } from '../../../sim/car/catalogue.js';
import { Button, Display, Hint, type Panel, useActor } from '../../cockpit/kit.js';
import './car.css';
import { Source } from './source.js';

const PRESETS = [1, 2, 3, 4, 5, 6] as const;

function View() {
  const display = useActor<typeof simRadioDisplayMachine>('world.simRadioDisplay');
  const radio = useActor<typeof simRadioMachine>('world.simRadio');
  if (!display || !radio) return null;
  return (
    <>
      <Display label="Radio display" columns={11} lit={display.isIn('lit')}>
        {display.context.text || ' '}
      </Display>
      <div class="car-keys">
        {PRESETS.map((key) => (
          <Button label={String(key)} onClick={() => radio.send({ type: 'sim.radioKey', key })} />
        ))}
      </div>
      <Source />
      <Hint>2 opens the menu and chooses, 1 goes back, 3 plays and pauses.</Hint>
    </>
  );
}

export const panel: Panel = { title: 'Radio', order: 20, needs: ['world.simRadioDisplay'], View };
