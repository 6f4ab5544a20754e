import { afterEach, expect, test } from '@jest/globals';

import { NO_BYTES, readFrames } from '../../../protocols/ibus/framer.js';
import { fromHex } from '../../../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { startCli } from '../../support/cli.js';
import { eventually } from '../../support/eventually.js';
import { scratchFolder } from '../../support/scratch.js';

const IGNITION_ON = '80 04 BF 11 03 29';
const PLAY = '68 05 18 38 03 00 4E';
const NEXT = '68 05 18 38 0A 00 47';

let cable;
afterEach(() => cable.close());

async function onCable(phone: string, env = {}) {
  cable = openPseudoTerminal();
  const texts: string[] = [];
  let pending = NO_BYTES;
  cable.farEnd.on('data', (chunk) => {
    const framing = readFrames(pending, chunk);
    pending = framing.pending;
    texts.push(...framing.frames.map((frame) => Buffer.from(frame).toString('latin1')));
  });
  const daemon = startCli(['run', '--port', cable.path, '--phone', phone, '--listen', 'off'], {
    env,
  });
  const sends = (text: string) => eventually(() => expect(texts.join('\n')).toContain(text));
  await eventually(() => expect(texts).not.toEqual([]));
  return { daemon, sends, hears: (hex: string) => cable.farEnd.write(fromHex(hex)) };
}

test('on a real serial port, the simulated phone plays by itself', async () => {
  const { daemon, hears, sends } = await onCable('sim');
  await daemon.printed(/The phone plays "First Song"/);

  hears(`${IGNITION_ON} ${PLAY}`);
  await sends('First Song');
  hears(NEXT);

  await sends('Second Song');
  expect((await daemon.stop()).status).toBe(0);
});

test('with no D-Bus, the daemon names the remedy once, and answers the radio', async () => {
  const address = `unix:path=${scratchFolder()}/none`;
  const { daemon, hears, sends } = await onCable('bluez', { DBUS_SYSTEM_BUS_ADDRESS: address });
  await daemon.printed(/Cannot use D-Bus/);

  hears(`${IGNITION_ON} ${PLAY}`);
  await sends('\x68\x39');

  const { status, stderr } = await daemon.stop();
  expect(status).toBe(0);
  expect(stderr.match(/install dbus/g)).toHaveLength(1);
});
