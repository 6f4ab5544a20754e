import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';

import { expect, test } from '@jest/globals';
import { createWebSocketReceiver } from '@statelyai/inspect';
import { WebSocketServer } from 'ws';

import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { loadRecording } from '../../../io/recording/recordings.js';
import { runCli, startCli } from '../../support/cli.js';
import { configFile } from '../../support/config-file.js';
import { eventually } from '../../support/eventually.js';
import { ask } from '../../support/inspector.js';
import { scratchFolder } from '../../support/scratch.js';

async function startDaemon(...flags) {
  const daemon = startCli(['run', '--listen', '127.0.0.1:0', ...flags]);
  const [url] = await daemon.printed(/http:\/\/127\S+/);
  const send = (id, body) => ask(`${url}api/actors/${id}/events`, { body });
  return { ...daemon, url, send };
}

test('on real time, --record and the ring both replay to the transitions that a client saw', async () => {
  const path = join(scratchFolder(), 'drive.jsonl');
  const { url, send, stop } = await startDaemon('--sim', '--no-demo', '--record', path);
  const seen = [];
  createWebSocketReceiver({ server: `${url.replace('http', 'ws')}inspect` }).subscribe(
    ({ sessionId, snapshot }) => {
      if (sessionId === 'ignition' && snapshot) seen.push(snapshot.value);
    },
  );
  await eventually(() => expect(seen.length).toBeGreaterThan(0));
  expect(
    (await send('world.simCluster', { type: 'sim.turnKey', position: 'upside down' })).status,
  ).toBe(400);
  for (const position of ['on', 'off']) {
    await send('world.simCluster', { type: 'sim.turnKey', position });
    await eventually(() => expect(seen.at(-1)).toBe(position));
  }
  const [ring, masked] = [await ask(`${url}api/recording`), await ask(`${url}api/recording?mask`)];
  expect((await stop()).status).toBe(0);

  for (const file of [path, Buffer.from(ring.text), Buffer.from(masked.text)]) {
    const { transitions, warnings } = loadRecording(file).play();
    expect(warnings).toEqual([]);
    const positions = transitions.flatMap(({ actor, to }) => (actor === 'ignition' ? to : []));
    expect(positions.slice(positions.indexOf('on'))).toEqual(['on', 'off']);
  }
  expect(ring.text).toContain('Simulated phone');
  expect(masked.text).not.toContain('Simulated phone');
});

test('a real car takes no events until the config allows it', async () => {
  const { path, close } = openPseudoTerminal();
  const statusWith = async (config) => {
    const { send, stop } = await startDaemon(
      '--port',
      path,
      '--phone',
      'none',
      '--config',
      configFile(config),
    );
    const answer = await send('ibusAdapter', { type: 'serial.opened' });
    await stop();
    return [answer.status, answer.json.error];
  };
  expect(await statusWith('')).toEqual([403, expect.stringContaining('http.allow_events')]);
  expect(await statusWith('http.allow_events = true')).toEqual([200, undefined]);
  close();
});

test('a busy port is reported, and the bridge and its recorder run on', async () => {
  const blocker = createServer().listen(0, '127.0.0.1');
  await once(blocker, 'listening');
  const folder = scratchFolder();
  const crasher = `export default ({ xstate }) => xstate.createMachine({ after: { 200: { actions() { throw new Error('oops'); } } } });`;
  const config = configFile('[[actors]]\nid = "crasher"\nmodule = "crasher.mjs"', {
    'crasher.mjs': crasher,
  });
  const listen = `127.0.0.1:${blocker.address().port}`;
  const daemon = startCli([
    'run',
    '--sim',
    '--listen',
    listen,
    '--state-dir',
    folder,
    '--config',
    config,
  ]);
  await daemon.printed(/Cannot listen on 127.0.0.1:\d+: the port is already in use/);
  await daemon.printed(/crash-1\.jsonl/);
  daemon.child.kill('SIGUSR2');
  await daemon.printed(/saved-1\.jsonl/);
  expect((await daemon.stop()).status).toBe(0);
  blocker.close();
  for (const name of ['crash-1.jsonl', 'saved-1.jsonl']) {
    expect(loadRecording(join(folder, 'recordings', name)).play().warnings).toEqual([
      expect.stringContaining('"own"'),
    ]);
  }
});

test("a user's circular context reaches no recording, and ends neither inspector nor daemon", async () => {
  const looped = `const context = { password: 'hunter2' }; context.self = context;
    export default ({ xstate }) => xstate.createMachine({ context, meta: { context: 1, looped: context } });`;
  const config = configFile('[[actors]]\nid = "looped"\nmodule = "looped.mjs"', {
    'looped.mjs': looped,
  });
  const path = join(scratchFolder(), 'drive.jsonl');
  const { url, stop } = await startDaemon('--sim', '--config', config, '--record', path);
  const seen = [];
  createWebSocketReceiver({ server: `${url.replace('http', 'ws')}inspect` }).subscribe(
    ({ sessionId }) => seen.push(sessionId),
  );
  await eventually(() => expect(seen).toContain('looped'));
  const { json: actors } = await ask(`${url}api/actors`);
  expect(actors.find(({ id }) => id === 'looped').context.self).toBe('[too deep]');
  const ring = await ask(`${url}api/recording`);
  expect(await stop()).toMatchObject({ status: 0, stderr: expect.not.stringContaining('error') });
  for (const text of [ring.text, readFileSync(path, 'utf8')]) {
    expect(text).toContain('"definition":"looped"');
    expect(text).not.toContain('hunter2');
  }
});

test('--stately relays to a server, and again after that has dropped it', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const daemon = startCli([
    'run',
    '--sim',
    '--listen',
    'off',
    '--stately',
    `127.0.0.1:${server.address().port}`,
  ]);
  for (let round = 0; round < 2; round++) {
    const [socket] = await once(server, 'connection');
    const [message] = await once(socket, 'message');
    expect(JSON.parse(message)).toMatchObject({ type: '@xstate.actor', name: 'ibusAdapter' });
    socket.terminate();
  }
  expect((await daemon.stop()).status).toBe(0);
  server.close();
});

test.each([
  [['--listen', '0.0.0.0:0'], 'needs a token'],
  [['--listen', 'everywhere'], 'give HOST:PORT'],
  [['--listen', 'off', '--record', '/no/such/folder/drive.jsonl'], 'no such file or folder'],
])('%j is wrong usage', async (flags, cause) => {
  const { status, stderr } = await runCli([
    'run',
    '--port',
    '/no/adapter',
    '--phone',
    'none',
    ...flags,
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
