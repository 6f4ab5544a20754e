// The guests' Bluetooth controllers, played by one btvirt on the host.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { startProgram } from '../../../io/kernel/program.js';
import { eventually } from './patience.js';
import { serve } from './sockets.js';

const [COMMAND, ACL, SCO, EVENT] = [1, 2, 3, 4];
const HEADER_BYTES = { [COMMAND]: 4, [ACL]: 5, [SCO]: 4, [EVENT]: 3 };
const [CONNECTED, DISCONNECTED, COMMAND_COMPLETE] = [0x03, 0x05, 0x0e];
const [READ_VERSION, WRITE_PCM_SETTINGS, READ_PCM_SETTINGS] = [0x1001, 0xfc1c, 0xfc1d];
const CYPRESS = 0x0131;
const POWERED_OFF = 0x15;
const SETTLE_MS = 500;

/** btvirt misreads a packet that comes in pieces. */
function wholePackets(onPacket: (packet: Buffer) => void) {
  let held = Buffer.alloc(0);
  return (chunk: Buffer) => {
    held = Buffer.concat([held, chunk]);
    while (held.length >= HEADER_BYTES[held[0]]) {
      const header = HEADER_BYTES[held[0]];
      const size = header + (held[0] === ACL ? held.readUInt16LE(3) : held[header - 1]);
      if (held.length < size) return;
      onPacket(held.subarray(0, size));
      held = held.subarray(size);
    }
  };
}

/** Like a Pi's own radio, it says that Cypress made it, and starts with call sound on its PCM pins. */
async function controller(btvirt: string, path: string) {
  let guest: Socket | undefined;
  let air: Socket;
  let pcmSettings = [0, 0, 0, 0, 0];
  const links = new Set<number>();

  function fromAir(packet: Buffer) {
    const event = packet[0] === EVENT ? packet[1] : undefined;
    if (event === CONNECTED && packet[3] === 0) links.add(packet.readUInt16LE(4));
    if (event === DISCONNECTED) links.delete(packet.readUInt16LE(4));
    if (event === COMMAND_COMPLETE && packet.readUInt16LE(4) === READ_VERSION)
      packet.writeUInt16LE(CYPRESS, 11);
    guest?.write(packet);
  }

  function fromGuest(packet: Buffer) {
    const opcode = packet[0] === COMMAND ? packet.readUInt16LE(1) : undefined;
    if (opcode !== WRITE_PCM_SETTINGS && opcode !== READ_PCM_SETTINGS) return air.write(packet);
    if (opcode === WRITE_PCM_SETTINGS) pcmSettings = [...packet.subarray(4)];
    const body = [1, packet[1], packet[2], 0, ...(opcode === READ_PCM_SETTINGS ? pcmSettings : [])];
    guest?.write(Buffer.from([EVENT, COMMAND_COMPLETE, body.length, ...body]));
  }

  async function switchOn() {
    pcmSettings = [0, 0, 0, 0, 0];
    air = connect(btvirt)
      .on('error', () => undefined)
      .on('data', wholePackets(fromAir));
    await once(air.unref(), 'connect');
  }

  /** The other side sees its links end. */
  async function losePower() {
    guest = undefined;
    for (const handle of links)
      air.write(Buffer.from([COMMAND, 0x06, 0x04, 3, handle & 0xff, handle >> 8, POWERED_OFF]));
    links.clear();
    await sleep(SETTLE_MS);
    air.destroy();
    await sleep(SETTLE_MS);
    await switchOn();
  }

  await switchOn();
  await serve(path, (socket) => {
    guest = socket.on('data', wholePackets(fromGuest));
    socket.on('close', () => void losePower().catch(() => undefined));
  });
  return { routesCallsToHost: () => pcmSettings[0] === 1 };
}

/** A controller's address is its place in btvirt: the car has 00:AA:01:00:00:42, the phone …01:00:42. */
export async function startAir(tree: string, folder: string) {
  // btvirt's sockets have fixed names in /tmp, so it gets the Debian tree's.
  const socket = join(tree, 'tmp/bt-server-bredr');
  rmSync(socket, { force: true });
  const { kill } = startProgram('/usr/sbin/chroot', [tree, '/usr/bin/btvirt', '-s']);
  await eventually(() => assert.ok(existsSync(socket)));
  const car = await controller(socket, join(folder, 'pi.hci'));
  await controller(socket, join(folder, 'phone.hci'));
  return { ...car, stop: kill };
}
