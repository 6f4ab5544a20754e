import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';

import { afterEach, expect, test } from '@jest/globals';
import ts from 'typescript';

import * as dashbridge from '../../api/index.js';
import { simulatedBluetooth, simulatedModule } from '../../api/sim.js';
import { startRecording } from '../../api/testing.js';
import { describeNeeding } from '../support/needs.js';
import { SAMPLES, withClaimsChecked } from '../support/samples.js';
import { scratchFolder } from '../support/scratch.js';
import { parked } from '../support/story.js';

const AsyncFunction = (async () => undefined).constructor;
const scratch = scratchFolder();
const opened = [];
const closedLater = (thing) => (opened.push(thing), thing);

/** Where a sample opens hardware, it gets the simulated counterpart. */
const STAND_INS = {
  openBluetooth: async () => closedLater(simulatedBluetooth(dashbridge.realClock()).bluetooth),
  serialModule: () =>
    simulatedModule(dashbridge.realClock(), { network: dashbridge.hostNetwork() }).port,
  startInspector: async (options) => closedLater(await dashbridge.startInspector(options)),
};

/** The reader's own files that samples name, and what takes their place. */
const FILES = {
  'capture.pcap': () => '__tests__/fixtures/wifi/cases/control.pcap',
  'crash-1.jsonl'() {
    const story = parked();
    const recording = startRecording(story);
    story.start(1_000);
    const path = join(scratch, 'crash-1.jsonl');
    writeFileSync(path, recording.save());
    return path;
  },
  'holiday.mp4'() {
    const path = join(scratch, 'holiday.mp4');
    const source = ['-f', 'lavfi', '-i', 'color=size=32x32:rate=2:duration=91'];
    execFileSync('ffmpeg', ['-v', 'error', '-y', ...source, path]);
    return path;
  },
};

/** A sample's server becomes one on loopback. */
async function withOwnServer(code: string) {
  const peer = /'[\d.]{7,}', \d+/g;
  if (!code.match(peer)) return code;
  const server = closedLater(createServer((socket) => socket.resume()).listen(0, '127.0.0.1'));
  await once(server, 'listening');
  return code.replace(peer, `'127.0.0.1', ${server.address().port}`);
}

async function run({ code }) {
  const source = withClaimsChecked(await withOwnServer(code)).replace(
    /'([\w-]+\.\w+)'/g,
    (text, name) =>
      name in FILES && !code.includes('createSimulatedPlayer')
        ? JSON.stringify(FILES[name]())
        : text,
  );
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 },
  });
  const modules = { dashbridge: { ...dashbridge, ...STAND_INS } };
  for (const { fileName } of ts.preProcessFile(source).importedFiles) {
    modules[fileName] ??= await import(fileName);
  }
  const quiet = { log: () => undefined };
  const program = AsyncFunction('require', 'exports', 'expect', 'console', outputText);
  await program((name) => modules[name], {}, expect, quiet);
}

afterEach(() => Promise.all(opened.splice(0).map((thing) => thing.close())));

const programs = SAMPLES.filter(({ language }) => language !== 'tsx');
const needsFfmpeg = ({ code }) => code.includes('createCallbackPlayer');

test.each(programs.filter((sample) => !needsFfmpeg(sample)))('$name runs', run);

describeNeeding(['ffmpeg', 'ffprobe'], 'with a real video', () => {
  test.each(programs.filter(needsFfmpeg))('$name runs', run);
});

test('a result that a sample only claims in a comment is checked too', async () => {
  await expect(run({ code: 'const two = 2;\ntwo; // 3' })).rejects.toThrow('toEqual');
});

test('every simulated bridge in a sample is strict', () => {
  const lax = programs.filter(({ code }) => /simulatedBridge\((?![^;]*strict: true)/.test(code));

  expect(lax.map(({ name }) => name)).toEqual([]);
});

test("a sample of a panel is an excerpt of a real one, which the page's tests run", () => {
  const bare = (code) => code.replace(/\s+/g, '');
  const panels = readdirSync('inspector', { recursive: true })
    .filter((file) => file.endsWith('.tsx'))
    .map((file) => bare(readFileSync(join('inspector', file), 'utf8')));
  const invented = SAMPLES.filter(
    ({ language, code }) => language === 'tsx' && !panels.some((one) => one.includes(bare(code))),
  );

  expect(invented.map(({ name }) => name)).toEqual([]);
});
