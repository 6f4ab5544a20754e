// Two virtual controllers that carry voice, for the lab's guest only. It stands between /dev/vhci and
// `btvirt -s`. btvirt refuses voice links, so it never sees one: they are made and carried here.
// The numbers are those of the Core Specification, volume 4, part E.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, read, writeSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

import { codeOf } from '../protocols/kernel/failure.js';

const Packet = { command: 1, acl: 2, sco: 3, event: 4, vendor: 0xff } as const;
const Command = {
  disconnect: 0x0406,
  rejectConnection: 0x040a,
  setUpVoice: 0x0428,
  acceptVoice: 0x0429,
  rejectVoice: 0x042a,
  enhancedSetUpVoice: 0x043d,
  readBufferSize: 0x1005,
  readAddress: 0x1009,
} as const;
const Event = {
  connectionRequest: 0x04,
  disconnected: 0x05,
  commandComplete: 0x0e,
  commandStatus: 0x0f,
  voiceConnected: 0x2c,
} as const;
const Status = { ok: 0, unknownHandle: 0x02, tooManyVoiceLinks: 0x0a, endedLocally: 0x16 } as const;

const BTVIRT_SOCKET = '/tmp/bt-server-bredr';
const VOICE_HANDLE = 0x101;
/** 15 ms of narrowband sound. Each packet costs the emulated guest dearly. */
const VOICE_PACKET_BYTES = 240;
const VOICE_BUFFERS = 8;
const ESCO = 2;
const CVSD = 2;
const NO_DEVICE_CLASS = [0, 0, 0];

const twoBytes = (value: number): number[] => [value & 0xff, value >> 8];
/** The interval, the window for repeats, and the packet length in each direction. */
const LINK_TIMING = [12, 2, ...twoBytes(60), ...twoBytes(60)];

class Controller {
  address: number[] = [];
  readonly #vhci = openSync('/dev/vhci', 'r+');

  constructor(readonly btvirt: Socket) {}

  toKernel(packet: Uint8Array): void {
    try {
      writeSync(this.#vhci, packet);
    } catch (error) {
      const isAdapterDown = codeOf(error) === 'ENXIO';
      if (!isAdapterDown) throw error;
    }
  }

  report(event: number, body: number[]): void {
    this.toKernel(Uint8Array.of(Packet.event, event, body.length, ...body));
  }

  acknowledge(command: number, status: number = Status.ok): void {
    this.report(Event.commandStatus, [status, 1, ...twoBytes(command)]);
  }

  /** Each read gives one whole packet. */
  readKernel(onPacket: (packet: Buffer) => void, buffer = Buffer.alloc(4_096)): void {
    read(this.#vhci, buffer, 0, buffer.length, null, (error, length) => {
      if (error) throw error;
      onPacket(Buffer.from(buffer.subarray(0, length)));
      this.readKernel(onPacket, buffer);
    });
  }

  readBtvirt(onPacket: (packet: Buffer) => void): void {
    let unread = Buffer.alloc(0);
    this.btvirt.on('data', (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      for (
        let length = packetLength(unread);
        length <= unread.length;
        length = packetLength(unread)
      ) {
        onPacket(unread.subarray(0, length));
        unread = unread.subarray(length);
      }
    });
  }
}

/** Infinite until the header is whole. */
function packetLength(bytes: Buffer): number {
  if (bytes[0] === Packet.acl) return bytes.length < 5 ? Infinity : 5 + bytes.readUInt16LE(3);
  return 3 + (bytes[2] ?? Infinity);
}

let link: { caller: Controller; callee: Controller; isUp: boolean } | undefined;

function completeLink(status: number): void {
  if (!link) return;
  const { caller, callee } = link;
  const handle = twoBytes(status === Status.ok ? VOICE_HANDLE : 0);
  const reportTo = (near: Controller, far: Controller): void =>
    near.report(Event.voiceConnected, [
      status,
      ...handle,
      ...far.address,
      ESCO,
      ...LINK_TIMING,
      CVSD,
    ]);
  reportTo(caller, callee);
  reportTo(callee, caller);
  link = status === Status.ok ? { caller, callee, isUp: true } : undefined;
}

function endLink(reasonFor: (side: Controller) => number): void {
  for (const side of link?.isUp ? [link.caller, link.callee] : []) {
    side.report(Event.disconnected, [Status.ok, ...twoBytes(VOICE_HANDLE), reasonFor(side)]);
  }
  link = undefined;
}

/** Answers a command that is about the voice link, and says whether it was. */
function answer(near: Controller, far: Controller, command: number, body: Buffer): boolean {
  switch (command) {
    case Command.setUpVoice:
    case Command.enhancedSetUpVoice:
      near.acknowledge(command, link ? Status.tooManyVoiceLinks : Status.ok);
      if (!link) far.report(Event.connectionRequest, [...near.address, ...NO_DEVICE_CLASS, ESCO]);
      link ??= { caller: near, callee: far, isUp: false };
      return true;
    case Command.acceptVoice:
    case Command.rejectVoice:
    case Command.rejectConnection:
      if (link?.callee !== near || link.isUp) return false;
      near.acknowledge(command);
      completeLink(command === Command.acceptVoice ? Status.ok : body.readUInt8(6));
      return true;
    case Command.disconnect:
      if (body.readUInt16LE(0) !== VOICE_HANDLE) return false;
      near.acknowledge(command, link?.isUp ? Status.ok : Status.unknownHandle);
      endLink((side) => (side === near ? Status.endedLocally : body.readUInt8(2)));
      return true;
    default:
      return false;
  }
}

function relay(near: Controller, far: Controller): void {
  near.readKernel((packet) => {
    if (packet[0] === Packet.sco) return link?.isUp ? far.toKernel(packet) : undefined;
    const isAnswered =
      packet[0] === Packet.command && answer(near, far, packet.readUInt16LE(1), packet.subarray(4));
    if (!isAnswered && packet[0] !== Packet.vendor) near.btvirt.write(packet);
  });
  near.readBtvirt((packet) => {
    const event = packet[0] === Packet.event ? packet[1] : undefined;
    // A voice link ends with the data link under it.
    if (event === Event.disconnected) endLink(() => packet.readUInt8(6));
    if (event === Event.commandComplete) {
      const [command, result] = [packet.readUInt16LE(4), packet.subarray(7)];
      if (command === Command.readAddress) near.address = [...result];
      if (command === Command.readBufferSize) {
        result.writeUInt8(VOICE_PACKET_BYTES, 2);
        result.writeUInt16LE(VOICE_BUFFERS, 5);
      }
    }
    near.toKernel(packet);
  });
}

async function openController(): Promise<Controller> {
  for (;;) {
    const socket = connect(BTVIRT_SOCKET);
    if (await once(socket, 'connect').catch(() => false)) return new Controller(socket);
    await sleep(100);
  }
}

spawn('setpriv', ['--pdeathsig=KILL', 'btvirt', '-s'], { stdio: 'inherit' }).on('exit', () =>
  process.exit(1),
);
const [first, second] = [await openController(), await openController()];
// This asks the kernel for a primary controller.
for (const side of [first, second]) side.toKernel(Uint8Array.of(Packet.vendor, 0));
relay(first, second);
relay(second, first);
