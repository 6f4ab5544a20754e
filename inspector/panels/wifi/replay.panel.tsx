import { useState } from 'preact/hooks';

import type { receiveViewMachine } from '../../../machines/wifi/catalogue.js';
import { Button, Heading, Hint, type Panel, Row, Slider, useActor } from '../../cockpit/kit.js';
import { Totals } from './totals.js';
import { WindowPicture } from './window-picture.js';

const ROWS = 20;

function View() {
  const view = useActor<typeof receiveViewMachine>('wifi-view')?.context;
  // Undefined follows the newest step, as a live pipe goes on.
  const [chosen, choose] = useState<number>();
  if (!view) return null;
  const { steps } = view;
  const last = steps.length - 1;
  const index = Math.min(chosen ?? last, last);
  const step = steps[index];
  const history = steps
    .slice(0, index + 1)
    .filter(({ link, tid }) => link === step?.link && tid === step.tid);
  const go = (to: number): void => choose(to >= last ? undefined : Math.max(to, 0));
  return (
    <>
      <Totals view={view} />
      {step ? (
        <>
          <Heading>
            {step.link.replace('>', ' > ')}, TID {step.tid}, window {step.size}
          </Heading>
          <WindowPicture steps={history.slice(-ROWS)} />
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
