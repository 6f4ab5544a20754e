import { useState } from 'preact/hooks';

import type { receiveViewMachine } from '../../../machines/wifi/catalogue.js';
import type { SequencePlot as Plot, WindowStep } from '../../../machines/wifi/receive-view.js';
import { Button, Heading, Hint, type Panel, Row, Slider, useActor } from '../../cockpit/kit.js';
import { SequencePlot } from './sequence-plot.js';
import { Totals } from './totals.js';
import { WindowPicture } from './window-picture.js';

const ROWS = 20;
const PLOT_HEIGHT = 280;

const nameOf = ({ link, tid }: Plot | WindowStep): string =>
  `${link.replace('>', ' > ')}, TID ${tid}`;

/** The steps are of one agreement. */
function Steps({ steps }: { steps: WindowStep[] }) {
  // Undefined follows the newest step, as a live pipe goes on.
  const [chosen, choose] = useState<number>();
  const last = steps.length - 1;
  const index = Math.min(chosen ?? last, last);
  const step = steps[index];
  if (!step) return <Hint>The latest steps are all of other links.</Hint>;
  const go = (to: number): void => choose(to >= last ? undefined : Math.max(to, 0));
  return (
    <>
      <Heading>Reorder window of {step.size}</Heading>
      <WindowPicture steps={steps.slice(0, index + 1).slice(-ROWS)} />
      <Slider
        label="Frame"
        value={index}
        max={last}
        format={(at) => String(steps[at]?.frame)}
        onChange={go}
      />
      <Row layout="fill">
        <Button label="Back" disabled={index === 0} onClick={() => go(index - 1)} />
        <Button label="Forward" disabled={index === last} onClick={() => go(index + 1)} />
      </Row>
    </>
  );
}

function View() {
  const view = useActor<typeof receiveViewMachine>('wifi-view')?.context;
  const [chosen, choose] = useState<string>();
  if (!view) return null;
  const { plots, steps } = view;
  const plot = plots.find((each) => nameOf(each) === chosen) ?? plots[0];
  const name = plot && nameOf(plot);
  return (
    <>
      <Totals view={view} />
      {plot ? (
        <>
          <select
            aria-label="Link"
            value={name}
            onChange={({ currentTarget }) => choose(currentTarget.value)}
          >
            {plots.map((each) => (
              <option key={nameOf(each)}>{nameOf(each)}</option>
            ))}
          </select>
          <SequencePlot key={`plot ${name}`} points={plot.points} height={PLOT_HEIGHT} />
          <Steps key={`steps ${name}`} steps={steps.filter((step) => nameOf(step) === name)} />
        </>
      ) : (
        <Hint>No frame of this capture has gone through a reorder window.</Hint>
      )}
    </>
  );
}

export const panel: Panel = {
  title: 'Wi-Fi replay',
  order: 80,
  needs: ['wifi-view'],
  wide: true,
  View,
};
