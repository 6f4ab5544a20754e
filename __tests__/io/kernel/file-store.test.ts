import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { expect, test } from '@jest/globals';

import { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import { fileStore } from '../../../io/kernel/file-store.js';
import { loadStateFile } from '../../../io/kernel/state-file.js';
import { seededRandom } from '../../../protocols/kernel/random.js';
import { eventually } from '../../support/eventually.js';
import { scratchFolder } from '../../support/scratch.js';

const fileWith = (state, version = 1) =>
  JSON.stringify({ format: 'dashbridge-state', version, state });
const sound = (_name, value) => (value === 'bad' ? undefined : value);

function stateFile(content?) {
  const path = join(scratchFolder(), 'state.json');
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

function opened(path) {
  const clock = new VirtualClock();
  const store = fileStore(path, clock, sound);
  const seen = { state: undefined, warnings: [] };
  store.events.subscribe((event) => {
    if (event.type === 'store.changed') seen.state = event.state;
    else if (event.level === 'warn') seen.warnings.push(event.message);
  });
  return {
    clock,
    seen,
    crash: () => store.system.crash('stateWriter'),
    close: () => store.close(),
    save: (changes) => store.commands['store.save']({ type: 'store.save', changes }),
    reaches: (state) =>
      eventually(() =>
        expect(store.system.actor('stateWriter').ref.getSnapshot().value).toBe(state),
      ),
  };
}

test('a burst of changes is one write, which the next run reads', async () => {
  const path = join(scratchFolder(), 'new', 'state.json');
  const { clock, save, reaches } = opened(path);
  save({ volume: 1, phone: 'Кино' });
  save({ volume: 2 });
  expect(existsSync(path)).toBe(false);

  clock.advance(250);
  await reaches('saved');
  save({ volume: 2 });

  expect(clock.pending).toBe(0);
  expect(opened(path).seen).toEqual({ state: { volume: 2, phone: 'Кино' }, warnings: [] });
});

test.each([1, 2])(
  'a change is written though the writer crashes %i times in a row',
  async (crashes) => {
    const path = stateFile();
    const { clock, save, crash, reaches } = opened(path);
    save({ volume: 1 });
    for (let count = 1; count <= crashes; count++) {
      crash();
      clock.advance(10 * count);
    }
    clock.advance(250);
    await reaches('saved');

    expect(opened(path).seen.state).toEqual({ volume: 1 });
  },
);

test('a change during a write is not lost, nor is one just before the end', async () => {
  const path = stateFile();
  const { clock, save, reaches, close } = opened(path);
  save({ first: 1 });
  clock.advance(250);
  save({ second: 2 });
  await reaches('gathering');
  save({ third: 3 });
  await close();

  expect(opened(path).seen.state).toEqual({ first: 1, second: 2, third: 3 });
});

test.each(['utf8', 'utf16le'])(
  'a file edited by hand and saved as %s with a mark reads the same',
  (encoding) => {
    const path = stateFile(Buffer.from(`\ufeff${fileWith({ phone: 'Björk' })}\r\n`, encoding));
    expect(opened(path).seen).toEqual({ state: { phone: 'Björk' }, warnings: [] });
  },
);

test.each([
  ['', 'it is empty'],
  ['\0'.repeat(64), 'not valid JSON'],
  [fileWith({ volume: 1 }).slice(0, -4), 'not valid JSON'],
  ['null', 'not a dashbridge state file'],
  [fileWith([]), 'not a dashbridge state file'],
  [' '.repeat(2 ** 20 + 1), 'over 1024 KiB'],
])('damaged file %# is set aside whole and named', (content, cause) => {
  const path = stateFile(content);
  writeFileSync(`${path}.damaged-1`, 'an earlier one');

  const { state, warnings } = opened(path).seen;

  expect(state).toEqual({});
  expect(warnings).toEqual([expect.stringMatching(`${cause}.*${path}.damaged-2`)]);
  expect(readFileSync(`${path}.damaged-2`, 'utf8')).toBe(content);
});

test('one damaged section does not cost the others', async () => {
  const path = stateFile(fileWith({ volume: 3, settings: 'bad' }));
  const { seen, close } = opened(path);
  await close();

  expect(seen.warnings).toEqual([expect.stringContaining('"settings" cannot be read')]);
  expect(opened(path).seen).toEqual({ state: { volume: 3 }, warnings: [] });
});

test('a file from a newer version is never touched, and the bridge runs from memory', async () => {
  const content = fileWith({ volume: 3 }, 2);
  const path = stateFile(content);
  const { clock, seen, save, close } = opened(path);
  save({ volume: 9 });
  clock.advance(60_000);
  await close();

  expect(seen).toEqual({
    state: { volume: 9 },
    warnings: [expect.stringContaining('has format 2')],
  });
  expect([readdirSync(join(path, '..')), readFileSync(path, 'utf8')]).toEqual([
    ['state.json'],
    content,
  ]);
});

test('a full disk gives one warning, spares the old file, and is written once there is room', async () => {
  const path = stateFile(fileWith({ volume: 1 }));
  const { clock, seen, save, reaches } = opened(path);
  save({ volume: 2 });
  for (const wait of [250, 5_000]) {
    symlinkSync('/dev/full', `${path}.new`);
    clock.advance(wait);
    await reaches('failing');
  }
  expect(seen).toEqual({
    state: { volume: 2 },
    warnings: [expect.stringContaining('the disk is full')],
  });
  expect(opened(path).seen.state).toEqual({ volume: 1 });

  clock.advance(10_000);
  await reaches('saved');
  expect(opened(path).seen.state).toEqual({ volume: 2 });
});

test('a folder that cannot be written gives a warning', async () => {
  const { clock, seen, save, reaches } = opened('/sys/kernel/state.json');
  save({ volume: 2 });
  clock.advance(250);
  await reaches('failing');

  expect(seen).toEqual({
    state: { volume: 2 },
    warnings: [expect.stringMatching(/denied|read-only/)],
  });
});

test('200 kills at random moments each leave the old or the new state', async () => {
  const outfile = join(scratchFolder(), 'writer.mjs');
  const contents = `
    import { writeSync } from 'node:fs';
    import { writeAtomically } from './io/kernel/atomic-file.js';
    import { encodeState } from './protocols/kernel/state-format.js';
    for (let count = Number(process.argv[3]) + 1; ; count++) {
      writeSync(1, count + '\\n');
      await writeAtomically(process.argv[2], encodeState({ count, padding: 'x'.repeat(600_000) }));
    }`;
  writeFileSync(`${outfile}.source.js`, contents.replaceAll("from './", `from '${resolve('.')}/`));
  const bundling = [`${outfile}.source.js`, '--platform', 'node', '--file', outfile];
  execFileSync('node_modules/.bin/rolldown', bundling);
  const random = seededRandom(1);

  async function killRepeatedly(times) {
    const path = stateFile(fileWith({ count: 0 }));
    let count = 0;
    for (let kills = 0; kills < times; kills++) {
      const writer = spawn(process.execPath, [outfile, path, String(count)]);
      let begun = '';
      writer.stdout.on('data', (text) => (begun += text));
      await once(writer.stdout, 'data');
      await sleep(random() * 25);
      writer.kill('SIGKILL');
      await once(writer, 'close');

      const newest = Number(begun.trim().split('\n').at(-1));
      const { sections, warning } = loadStateFile(path, sound);
      expect(warning).toBeUndefined();
      expect([newest - 1, newest]).toContain(sections.count);
      count = sections.count;
    }
    return count;
  }

  const writes = await Promise.all([killRepeatedly(100), killRepeatedly(100)]);
  expect(Math.min(...writes)).toBeGreaterThan(0);
}, 300_000);
