import type { simGraphicsMachine, simMonitorMachine } from '../../../sim/car/catalogue.js';
import type { RadioScreen } from '../../../sim/car/graphics-text.js';
import { Button, Display, type Panel, Row, useActor } from '../../cockpit/kit.js';
import { usePicture } from '../video/use-picture.js';
import './car.css';
import { Source } from './source.js';

const STATIC_LINES = 0x63;
const HEADING = 9;
const ROWS = [0, 1, 2, 3, 4, 5, 6, 7];
const HEADER_FIELDS = [2, 1, 5, 6];
const OTHER_PAGES = { mainMenu: 'Main menu', map: 'Map', telephone: 'Telephone' };

interface AudioProps {
  screen: RadioScreen;
  cursor: number;
  onChoose: (row: number) => void;
}

function Audio({ screen: { header, body, layout }, cursor, onChoose }: AudioProps) {
  const isStatic = layout === STATIC_LINES;
  return (
    <>
      <div class="car-header">
        <b>{body[HEADING]?.trim() || header[HEADING]?.trim() || header[0]}</b>
        {HEADER_FIELDS.map((field) => (
          <span>{header[field]?.trim()}</span>
        ))}
      </div>
      {ROWS.map((row) =>
        isStatic || !body[row]?.trim() ? (
          <div class="car-row">{body[row]?.trimEnd() || ' '}</div>
        ) : (
          <button
            type="button"
            class="car-row"
            aria-current={row === cursor}
            onClick={() => onChoose(row)}
          >
            {body[row]}
          </button>
        ),
      )}
    </>
  );
}

function VideoPicture() {
  const picture = usePicture();
  return picture ? <img class="car-picture" src={picture} alt="The video’s picture" /> : null;
}

function View() {
  const graphics = useActor<typeof simGraphicsMachine>('world.simGraphics');
  const monitor = useActor<typeof simMonitorMachine>('world.simMonitor');
  if (!graphics || !monitor) return null;
  const { screen, cursor, caller } = graphics.context;
  const page = Object.entries(OTHER_PAGES).find(([name]) => graphics.isIn(`running.page.${name}`));
  const other = monitor.isIn('tv') ? 'TV picture' : page?.[1];
  const knob = (steps: number, push?: true): void =>
    monitor.send({ type: 'sim.knob', steps, push });
  return (
    <>
      <Display label="Board monitor" columns={32} lit={graphics.isIn('running')}>
        <div class="car-monitor">
          <Audio screen={screen} cursor={cursor} onChoose={(row) => knob(row - cursor, true)} />
          {other && <div class="car-page">{other}</div>}
          {monitor.isIn('tv') && <VideoPicture />}
          {caller && <div class="car-caller">{caller}</div>}
        </div>
      </Display>
      <Row layout="fill">
        <Button label="Turn the knob left" icon="up" iconOnly onClick={() => knob(-1)} />
        <Button label="Push the knob" icon="check" iconOnly onClick={() => knob(0, true)} />
        <Button label="Turn the knob right" icon="down" iconOnly onClick={() => knob(1)} />
      </Row>
      <Row layout="fill">
        <Button
          label="Audio"
          onClick={() => monitor.send({ type: 'sim.monitorKey', key: 'display' })}
        />
        <Button
          label="Menu"
          onClick={() => monitor.send({ type: 'sim.monitorKey', key: 'menu' })}
        />
        <Button label="Map" onClick={() => graphics.send({ type: 'sim.openPage', page: 'map' })} />
        <Button label="TV" onClick={() => graphics.send({ type: 'sim.openPage', page: 'tv' })} />
      </Row>
      <Source />
    </>
  );
}

export const panel: Panel = {
  title: 'Board monitor',
  order: 20,
  needs: ['world.simMonitor'],
  View,
};
