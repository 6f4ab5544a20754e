import type { SimulationState } from '../../protocols/inspector/feed.js';
import { useNow } from '../cockpit/actor-hooks.js';
import { Button } from '../cockpit/controls.js';
import { controls, now } from '../state/daemon.js';
import { complain, post } from '../state/requests.js';
import { useSelected } from '../state/store.js';
import { clockText } from '../timeline/clock-text.js';
import { BreakpointsButton, HitNote } from './breakpoints.js';
import './transport.css';

const SPEEDS = [0.01, 0.1, 0.5, 1, 2, 5];

const change = (changes: object): void => void post('api/simulation', changes).catch(complain);

/** Only a simulation that waits for no real device has one. */
export function SimulationBar({ actor }: { actor: string | undefined }) {
  const simulation = useSelected(controls, (current) => current?.simulation);
  return simulation ? <Bar {...simulation} actor={actor} /> : null;
}

function Bar({ paused, speed, car, cars, actor }: SimulationState & { actor: string | undefined }) {
  return (
    <section class="transport" aria-label="Simulation">
      <Button
        label={paused ? 'Run the simulation' : 'Pause the simulation'}
        icon={paused ? 'play' : 'pause'}
        iconOnly
        tone={paused ? 'primary' : undefined}
        onClick={() => change({ paused: !paused })}
      />
      <Button label="Step one turn" icon="step" iconOnly onClick={() => change({ step: true })} />
      <Button
        label="Step to the bridge’s next turn"
        icon="next"
        iconOnly
        onClick={() => change({ step: 'bridge' })}
      />
      <BreakpointsButton actor={actor} />
      <select
        aria-label="Speed of time"
        value={speed}
        onChange={({ currentTarget }) => change({ speed: Number(currentTarget.value) })}
      >
        {[...new Set([...SPEEDS, speed])].map((each) => (
          <option value={each}>{each}×</option>
        ))}
      </select>
      <Time isExact={paused} />
      <HitNote />
      <select
        class="car"
        aria-label="Car"
        title="Starts afresh in another car"
        value={car}
        onChange={({ currentTarget }) => change({ car: currentTarget.value })}
      >
        {Object.entries(cars).map(([name, title]) => (
          <option value={name}>{title}</option>
        ))}
      </select>
    </section>
  );
}

function Time({ isExact }: { isExact: boolean }) {
  useNow(isExact ? 1 : 1000);
  const text = clockText(now.value);
  return <code class="time">{isExact ? text : text.replace(/\.\d+$/, '')}</code>;
}
