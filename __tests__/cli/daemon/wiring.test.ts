// The daemon's own wiring, with every real port connected and nothing behind any of them.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';

import { afterAll, beforeAll, expect, jest, test } from '@jest/globals';
import { merge, Subject } from 'rxjs';

import { parseConfig } from '../../../actors/parse-config.js';
import {
  createDaemon,
  startEssentialFeatures,
  startFurtherFeatures,
} from '../../../cli/daemon/assemble.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';
import { eventually } from '../../support/eventually.js';
import { scratchFolder } from '../../support/scratch.js';

const folder = scratchFolder();
const rudeBroker = createServer((socket) => socket.destroy());
/** Each event that a port has made an actor take, as "port > actor: type". */
const deliveries = new Set();
/** Lets the test speak as a port. */
const mouths = {};
const errors = [];
let bridge, close, simulated;

/** One by one: Jest fails on two `import()` at once that share a module, as the features have. */
async function loadFeatureImports() {
  for (const file of readdirSync('cli/features')) {
    const source = readFileSync(`cli/features/${file}`, 'utf8');
    for (const [, path] of source.matchAll(/\bimport\('(\.\.\/\.\.\/(?:io|actors)\/.*?)'\)/g)) {
      await import(`../${path}`);
    }
  }
}

beforeAll(async () => {
  await once(rudeBroker.listen(0, '127.0.0.1'), 'listening');
  process.env.DBUS_SYSTEM_BUS_ADDRESS = `unix:path=${folder}/no-bus`;
  jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  const config = {
    daemon: { state_dir: folder },
    ibus: { port: `${folder}/no-adapter` },
    module: { port: `${folder}/no-module` },
    video: { folder },
    spp: { ibus: true },
    telephone: { mute_command: ['true'], unmute_command: ['true'] },
    power: { enable_line: `${folder}/pin`, sleep_command: ['true'] },
    mqtt: { url: `mqtt://127.0.0.1:${rudeBroker.address().port}` },
    http: { listen: 'off' },
  };
  simulated = simulatedBridge({ strict: true, config });
  void simulated.module;

  await loadFeatureImports();
  const made = await createDaemon({
    config: parseConfig(config),
    configFolder: folder,
    simulated: false,
  });
  ({ close } = made);
  ({ bridge } = made.daemon);
  bridge.changes.subscribe(({ id, event, source, byActor }) => {
    if (source && !byActor) deliveries.add(`${source} > ${id}: ${event.type}`);
  });
  bridge.bus.register('system.notice', ({ level, message }) => {
    if (level === 'error') errors.push(message);
  });
  const connect = bridge.connect.bind(bridge);
  bridge.connect = (name, port) => {
    mouths[name] = new Subject();
    const events = merge(port.events, mouths[name]);
    connect(name, { events, commands: port.commands, close: () => port.close() });
  };
  await startEssentialFeatures(made.daemon);
  await startFurtherFeatures(made.daemon);
});

afterAll(async () => {
  await close();
  rudeBroker.close();
  jest.restoreAllMocks();
});

test('every feature starts, and no actor crashes', () => {
  expect(errors.filter((message) => message.startsWith('Running without'))).toEqual([]);
  expect(bridge.counters.crashes).toBe(0);
});

test('it runs the subsystems and machines that tests and replays run', () => {
  const castOf = (system) => [
    system.checkpoint().subsystems.sort(),
    system
      .machines()
      .map(({ id }) => id)
      .sort(),
  ];

  expect(castOf(bridge)).toEqual(castOf(simulated.bridge));
});

test('each real port takes the commands of its simulated side', () => {
  const commandsOf = (system) =>
    Object.fromEntries(Object.entries(system.ports()).map(([name, types]) => [name, types.sort()]));
  const { mute, enableLine, sleepCommand, broker, ...withTwoSides } = commandsOf(bridge);

  expect(withTwoSides).toEqual(commandsOf(simulated.bridge));
  expect([mute, enableLine, sleepCommand, broker]).not.toContain(undefined);
});

test.each([
  'serial > ibusAdapter: serial.closed',
  'bluetooth > adapter: stack.adapter',
  'broker > mqttLink: mqtt.closed',
])('a real port is heard: %s', (delivery) =>
  eventually(() => expect([...deliveries]).toContain(delivery)),
);

test('the speaker actor hears the speaker port', () => {
  mouths.speaker.next({ type: 'speaker.failed', detail: 'the card is busy' });

  expect([...deliveries]).toContain('speaker > speaker: speaker.failed');
});
