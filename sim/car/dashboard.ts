import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import { type ActorDefinition, defineActor } from '../../actors/kernel/subsystem.js';
import type { MonitorButton } from '../../protocols/ibus/messages/monitor.js';
import type { OpenPage, PressMid } from './events.js';
import { simGraphicsMachine } from './graphics-stage.js';
import { type Fields, STATIC_LINES } from './graphics-text.js';
import { simMidMachine } from './mid.js';
import { type CarModel, hasMonitor } from './models.js';
import { simMonitorMachine } from './monitor.js';
import { simRadioDisplayMachine } from './radio-display.js';

const HEADING_FIELD = 9;

/** The labels and keys of a simulated MID. */
export interface SimulatedMid {
  readonly labels: readonly string[];
  /** A soft key by its label or number, or a key that chooses the page. */
  press(key: PressMid['key'] | (string & {})): void;
}

/** The screen and controls of a simulated board monitor. */
export interface SimulatedMonitor {
  /** Whose picture the monitor shows. */
  readonly source: 'gt' | 'tv';
  readonly page: 'off' | 'audio' | 'mainMenu' | 'map' | 'telephone' | 'tv';
  readonly title: string;
  /** Fields 1 to 6. */
  readonly header: readonly string[];
  readonly heading: string;
  readonly rows: readonly string[];
  readonly caller: string;
  press(key: MonitorButton): void;
  turn(steps: number): void;
  /** Turns the knob to the first row that starts with the text, and pushes it. */
  choose(text: string): void;
  open(page: OpenPage['page']): void;
}

export function displayActors({ display }: CarModel): ActorDefinition[] {
  if (display === 'mid') return [defineActor('simMid', simMidMachine)];
  const face = hasMonitor(display)
    ? defineActor('simMonitor', simMonitorMachine)
    : defineActor('simRadioDisplay', simRadioDisplayMachine, { kind: display });
  if (display === 'radio' || display === 'iris') return [face];
  return [face, defineActor('simGraphics', simGraphicsMachine, { generation: display })];
}

/** The text where a driver would look for the title, whatever is fitted. */
export function mainLine(world: ActorSystem, { display }: CarModel): string {
  if (display === 'mid') {
    const { telephone, title } = world.snapshot('simMid', simMidMachine).context;
    return telephone || title;
  }
  if (!hasMonitor(display))
    return world.snapshot('simRadioDisplay', simRadioDisplayMachine).context.text;
  const { caller, rows, title } = monitorIn(world);
  return caller || rows[0] || title;
}

export function midIn(world: ActorSystem): SimulatedMid {
  const labels = (): string[] => world.snapshot('simMid', simMidMachine).context.labels;
  return {
    get labels() {
      return labels();
    },
    press(key) {
      const isLabel = typeof key === 'string' && key !== 'audio' && key !== 'computer';
      const event = { type: 'sim.midKey', key: isLabel ? find(labels(), key) : key };
      world.send(event);
    },
  };
}

export function monitorIn(world: ActorSystem): SimulatedMonitor {
  const graphics = () => world.snapshot('simGraphics', simGraphicsMachine);
  const screen = () => graphics().context.screen;
  const rows = (): string[] => {
    const { body, layout } = screen();
    return layout === STATIC_LINES ? texts(body, 1, 5) : texts(body, 0, 8);
  };
  const send = (event: { type: string } & Record<string, unknown>): void => world.send(event);
  return {
    get source() {
      return world.snapshot('simMonitor', simMonitorMachine).value;
    },
    get page() {
      const { value } = graphics();
      return typeof value === 'string' ? 'off' : value.running.page;
    },
    get title() {
      return texts(screen().header, 0, 1).join();
    },
    get header() {
      return texts(screen().header, 1, 6);
    },
    get heading() {
      const { body, header } = screen();
      return (body[HEADING_FIELD] || (header[HEADING_FIELD] ?? '')).trim();
    },
    get rows() {
      return rows();
    },
    get caller() {
      return graphics().context.caller;
    },
    press: (key) => send({ type: 'sim.monitorKey', key }),
    turn: (steps) => send({ type: 'sim.knob', steps }),
    choose(text) {
      const steps = find(rows(), text) - graphics().context.cursor;
      send({ type: 'sim.knob', steps, push: true });
    },
    open: (page) => send({ type: 'sim.openPage', page }),
  };
}

function texts(fields: Fields, first: number, count: number): string[] {
  return Array.from({ length: count }, (_, index) => fields[first + index]?.trim() ?? '');
}

function find(texts: readonly string[], start: string): number {
  const index = texts.findIndex((text) => text.startsWith(start));
  if (index < 0) throw new Error(`"${start}" is not among ${JSON.stringify(texts)}`);
  return index;
}
