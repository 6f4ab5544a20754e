import type { receiveViewMachine, wifiStationMachine } from '../../../machines/wifi/catalogue.js';
import type { simAirMachine } from '../../../sim/wifi/catalogue.js';
import {
  Badge,
  Heading,
  Hint,
  type Panel,
  Row,
  Slider,
  useActor,
  useFamily,
} from '../../cockpit/kit.js';
import { SequencePlot } from './sequence-plot.js';
import { Totals } from './totals.js';
import { WindowPicture } from './window-picture.js';

const ROWS = 10;
const PLOT_HEIGHT = 150;
/** The bursts are a second apart, and each is over within this time. */
const BURST_MS = 200;
const CONTROLS = [
  ['loss', 'Loss'],
  ['reordering', 'Reordering'],
  ['duplication', 'Duplicates'],
] as const;

function PortBadge() {
  const [station] = useFamily<typeof wifiStationMachine>('world.station:wifi-station');
  if (station?.isIn('port.open')) return <Badge tone="good">Port open</Badge>;
  if (station?.isIn('port.controlled')) return <Badge tone="warn">Port controlled</Badge>;
  return <Badge>Port closed</Badge>;
}

function View() {
  const air = useActor<typeof simAirMachine>('world.air');
  const view = useActor<typeof receiveViewMachine>('world.wifi-view')?.context;
  if (!air || !view) return null;
  const points = view.plots[0]?.points ?? [];
  const burst = points.filter(({ time }) => (points.at(-1)?.time ?? 0) - time < BURST_MS);
  return (
    <>
      <Row layout="spread">
        <Hint>A station on the simulated network</Hint>
        <PortBadge />
      </Row>
      {CONTROLS.map(([name, label]) => (
        <Slider
          label={label}
          value={Math.round(air.context[name] * 100)}
          max={100}
          step={5}
          format={(percent) => `${percent}%`}
          onChange={(percent) => air.send({ type: 'air.set', [name]: percent / 100 })}
        />
      ))}
      <Heading>Reorder window</Heading>
      {view.steps.length > 0 ? (
        <WindowPicture steps={view.steps.slice(-ROWS)} />
      ) : (
        <Hint>No BlockAck traffic yet.</Hint>
      )}
      {burst.length > 0 && <SequencePlot points={burst} height={PLOT_HEIGHT} />}
      <Totals view={view} />
    </>
  );
}

export const panel: Panel = { title: 'Wi-Fi', order: 80, needs: ['world.wifi-view'], View };
