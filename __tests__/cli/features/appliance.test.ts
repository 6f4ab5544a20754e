import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { describe, expect, test } from '@jest/globals';

import { fromHex, toHex } from '../../../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { startCli } from '../../support/cli.js';
import { configFile } from '../../support/config-file.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding } from '../../support/needs.js';
import { scratchFolder } from '../../support/scratch.js';

async function serving(words, options?) {
  const daemon = startCli(['run', '--listen', '127.0.0.1:0', ...words], options);
  const [url] = await daemon.printed(/http:\/\/127.0.0.1:\d+/);
  return { ...daemon, get: (path) => fetch(url + path) };
}

describe('monitoring', () => {
  test('health follows the adapter', async () => {
    const terminal = openPseudoTerminal();
    const { get } = await serving(['--port', terminal.path, '--phone', 'none']);
    expect(await (await get('/healthz')).json()).toEqual({ status: 'ok', problems: [] });

    terminal.close();

    await eventually(async () => expect((await get('/healthz')).status).toBe(503));
    expect((await (await get('/healthz')).json()).problems).toEqual([
      'the I-Bus adapter is not open',
    ]);
  });

  test("metrics count frames and show the actors' counters, in Prometheus's format", async () => {
    const { get } = await serving(['--sim']);

    const text = await eventually(async () => {
      const body = await (await get('/metrics')).text();
      expect(body).toMatch(/^dashbridge_ibus_frames_total\{kind="sent"\} [1-9]/m);
      return body;
    });

    expect(text).toMatch(/^dashbridge_events_total\{actor="transceiver",counter="\w+"\} \d+$/m);
    const samples = text.split('\n').filter((line) => line && !line.startsWith('# '));
    expect(
      samples.filter((line) => !/^[a-z_]+(\{(\w+="[^"]*",?)+\})? [\d.e+-]+$/.test(line)),
    ).toEqual([]);
    expect(new Set(samples.map((line) => line.replace(/ \S+$/, ''))).size).toBe(samples.length);
  });
});

describe("a user's own actors", () => {
  const entry = (id) => `[[actors]]\nid = "${id}"\nmodule = "${id}.mjs"\ninput = { below = 60 }\n`;

  test('one is loaded from beside the config, and hears the car', async () => {
    const config = configFile(entry('frost'), {
      'frost.mjs': readFileSync('examples/frost-warning.mjs', 'utf8'),
    });
    const { printed, get } = await serving(['--sim', '--config', config]);

    await printed(/frost +warning: Watch for ice/);

    expect(await (await get('/api/actors')).json()).toContainEqual(
      expect.objectContaining({ id: 'frost', state: 'cold' }),
    );
  });

  test('an exception outside any actor is survived, but not an endless stream of them', async () => {
    const stray = (timer) => {
      const module = `${timer}(() => Promise.reject(new Error('stray')), 10);
        export default ({ xstate }) => xstate.createMachine({});`;
      return startCli([
        'run',
        '--sim',
        '--listen',
        'off',
        '--config',
        configFile(entry('stray'), { 'stray.mjs': module }),
      ]);
    };
    const [once, endless] = [stray('setTimeout'), stray('setInterval')];
    await once.printed(/Carrying on after an unexpected error: stray/);

    expect((await once.stop()).status).toBe(0);
    expect(await endless.ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Too many unexpected errors'),
    });
  });

  test('one that is missing, wrong or crashing is named, and the bridge runs on', async () => {
    const config = configFile(
      ['missing', 'garbled', 'plain', 'changer', 'crashing'].map(entry).join(''),
      {
        'garbled.mjs': 'export default {',
        'plain.mjs': 'export default { states: {} };',
        'changer.mjs': 'export default ({ xstate }) => xstate.createMachine({});',
        'crashing.mjs':
          "export default ({ xstate }) => xstate.createMachine({ entry: () => { throw new Error('oops'); } });",
      },
    );
    const { printed, stop } = await serving(['--sim', '--config', config]);
    await printed(/crashing crashed and will be restarted: oops/);

    const { status, stderr } = await stop();

    expect(status).toBe(0);
    expect(stderr).toMatch(
      /"missing".*no such file[^]*"garbled"[^]*"plain".*must be an XState 5 machine[^]*already an actor named "changer"/,
    );
  });
});

test('a damaged state file is named, and the daemon runs', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'state.json'), '{"form');

  const { status, stderr } = await (await serving(['--sim', '--state-dir', folder])).stop();

  expect(status).toBe(0);
  expect(stderr).toContain(`It is kept as ${folder}/state.json.damaged-1`);
});

test('the enable line is raised at start, and a wrong path is an error rather than a new file', async () => {
  const pin = join(scratchFolder(), 'brightness');
  const words = [
    '--port',
    '/no/adapter',
    '--phone',
    'none',
    '--config',
    configFile(`[power]\nenable_line = "${pin}"`),
  ];
  const { stderr } = await (await serving(words)).stop();
  expect([stderr.includes('Cannot set the enable line'), existsSync(pin)]).toEqual([true, false]);

  writeFileSync(pin, '0\n');
  await serving(words);
  expect(readFileSync(pin, 'utf8')).toBe('1\n');
});

describeNeeding(['socat'], 'under systemd', () => {
  test('the daemon reports that it is ready, alive and stopping', async () => {
    const path = join(scratchFolder(), 'notify');
    const manager = spawn('socat', ['-u', `UNIX-RECV:${path}`, '-']);
    let heard = '';
    manager.stdout.on('data', (text) => (heard += text));
    try {
      await eventually(() => expect(existsSync(path)).toBe(true));
      const daemon = await serving(['--sim'], {
        env: { NOTIFY_SOCKET: path, WATCHDOG_USEC: '150000' },
      });
      await eventually(() => expect(heard).toMatch(/^READY=1(WATCHDOG=1){2}/));
      await daemon.stop();
      await eventually(() => expect(heard).toContain('STOPPING=1'));
    } finally {
      manager.kill();
    }
  });
});

test('early in a boot the radio is answered, and the rest waits for the file that the unit names', async () => {
  const [terminal, file] = [openPseudoTerminal(), join(scratchFolder(), 'bus')];
  const words = ['run', '--port', terminal.path, '--phone', 'none', '--listen', '127.0.0.1:0'];
  const daemon = startCli(words, { env: { DASHBRIDGE_AWAIT: file } });
  const sent = [];
  terminal.farEnd.on('data', (bytes) => sent.push(...bytes));
  await eventually(() => expect(toHex(sent)).toContain('18 04 FF 02 01 E0'));
  for (let polls = 1; polls <= 5; polls++) {
    terminal.farEnd.write(fromHex('68 03 18 01 72'));
    await eventually(() =>
      expect(toHex(sent).split('18 04 68 02 00 76').length).toBeGreaterThan(polls),
    );
  }
  expect(daemon.output.stderr).not.toContain('inspector');

  writeFileSync(file, '');

  await daemon.printed(/The inspector is at/);
  terminal.close();
});
