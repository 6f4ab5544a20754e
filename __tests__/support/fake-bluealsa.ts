// bluetoothd and BlueALSA with one connected phone, as far as calls go. The habits of each version
// are those of its src/bluealsa-dbus.c, src/ba-rfcomm.c and src/io.c.
import { closeSync, constants, writeSync } from 'node:fs';
import { Socket } from 'node:net';

import type { Message } from 'dbus-native';
import koffi from 'koffi';
import { Subject } from 'rxjs';

import { BusConnection, variant } from '../../io/bluetooth/dbus/bus-connection.js';
import { SocketStream } from '../../io/bluetooth/dbus/socket-stream.js';
import { openPipe } from '../../io/bluetooth/hfp/sound-pipe.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { bytesOf } from '../../protocols/bluetooth/hfp/voice.js';
import { SERVICES } from '../../protocols/bluetooth/uuids.js';
import { socketPair } from './socket-pair.js';

export const PHONE = '02:00:00:00:00:01';
export const VERSIONS = ['4.0', '4.3'] as const;

type Mode = 'source' | 'sink';
type Values = Record<string, string | boolean | number | string[]>;
type Reply = Partial<Message> & { fds?: number[] };

const DEVICE = 'hci0/dev_02_00_00_00_00_01';
const PCM = 'org.bluealsa.PCM1';
const SIGNATURES: Record<string, string> = { string: 's', boolean: 'b', number: 'u', object: 'as' };
const [METHOD_CALL, METHOD_RETURN, ERROR] = [1, 2, 3];
const [F_SETFL, FIONREAD] = [4, 0x541b];

const libc = koffi.load('libc.so.6');
const fcntl = libc.func('int fcntl(int, int, int)');
const ioctl = libc.func('int ioctl(int, unsigned long, void *)');

export function bytesWaitingIn(pipe: number): number {
  const count = new Int32Array(1);
  ioctl(pipe, FIONREAD, count);
  return count[0] ?? 0;
}

const pcmPath = (mode: string) => `/org/bluealsa/${DEVICE}/hfphf/${mode}`;
const variantOf = (value: Values[string]) => variant(SIGNATURES[typeof value] ?? '', value);
const variants = (values: Values) =>
  Object.entries(values).map(([name, value]) => [name, variantOf(value)] as const);

/** Replies by hand, since the library's own dispatch can send no descriptors. Any other call succeeds. */
async function serve(
  address: string,
  name: string,
  objects: [path: string, name: string, values: Values][],
  methods: Record<string, (path: string) => Reply> = {},
) {
  const bus = new BusConnection(realClock(), address);
  const { connection } = bus.client;
  const listing = (): Reply => ({
    signature: 'a{oa{sa{sv}}}',
    body: [objects.map(([path, face, values]) => [path, [[face, variants(values)]]])],
  });
  const [dispatch] = connection.listeners('message') as [(message: Message) => void];
  connection.off('message', dispatch).on('message', (call: Message) => {
    const { type, member = '', path = '', serial = 0, sender } = call;
    if (type !== METHOD_CALL) return dispatch(call);
    const reply = member === 'GetManagedObjects' ? listing() : methods[member]?.(path);
    const header = { type: METHOD_RETURN, serial: 1e6 + serial, replySerial: serial };
    connection.message({ ...header, destination: sender, ...reply });
    setImmediate(() => reply?.fds?.forEach((fd) => closeSync(fd)));
  });
  await bus.client.requestName(name, 0);
  return bus;
}

const failure = (name: string, text: string): Reply => ({
  type: ERROR,
  errorName: `org.freedesktop.DBus.Error.${name}`,
  signature: 's',
  body: [text],
});
const descriptors = (...fds: number[]): Reply => ({
  signature: 'h'.repeat(fds.length),
  body: [...fds.keys()],
  fds,
});

export async function fakeBluealsa(address: string, version: (typeof VERSIONS)[number]) {
  const isOld = version === '4.0';
  // Debian 12's build has one codec. Debian 13's shows none until the phone has chosen.
  const pcm: Values = isOld ? { Codec: 'CVSD' } : { Running: false };
  const open = new Map<Mode, { fd: number; close: () => void }>();
  let rfcomm: SocketStream | undefined;
  const state = {
    /** The bridge's AT commands. */
    commands: new Subject<string>(),
    /** The sound that has been sent to the phone. */
    sent: new Subject<Buffer>(),
    /** Another program has the sink. */
    isSinkTaken: false,
    /** Nothing is read from a sink that is opened while this is set. */
    isStalled: false,
    sinkOpenings: 0,
  };

  /** BlueALSA puts a colon before a line that has none. */
  function say(...lines: string[]): void {
    for (const line of lines) rfcomm?.write(`\r\n${line.includes(':') ? '' : ':'}${line}\r\n`);
  }

  function openRfcomm(): Reply {
    const [ours, theirs] = socketPair('packets');
    rfcomm = new SocketStream(ours, { packets: true })
      .on('data', (bytes: Buffer) => state.commands.next(bytes.toString().trim()))
      .on('error', () => undefined);
    // Woken, it sends XAPL. It keeps only the answer of an Apple phone to itself.
    say('ERROR');
    return descriptors(theirs);
  }

  function openPcm(mode: Mode): Reply {
    if (!pcm.Codec) return failure('Failed', 'HFP audio codec not selected');
    if (open.has(mode) || (mode === 'sink' && state.isSinkTaken)) {
      return failure(isOld ? 'Failed' : 'LimitsExceeded', 'Device or resource busy');
    }
    const { readEnd, writeEnd } = openPipe();
    const [fd, theirs] = mode === 'sink' ? [readEnd, writeEnd] : [writeEnd, readEnd];
    fcntl(fd, F_SETFL, constants.O_NONBLOCK);
    const reader =
      mode === 'sink' && !state.isStalled ? new Socket({ fd, writable: false }) : undefined;
    reader?.on('data', (bytes) => state.sent.next(bytes));
    const [ourControl, theirControl] = socketPair('packets');
    const control = new SocketStream(ourControl).on('error', () => undefined).resume();
    control.once('close', () => {
      open.delete(mode);
      if (reader) reader.destroy();
      else closeSync(fd);
    });
    open.set(mode, { fd, close: () => control.destroy() });
    if (mode === 'sink') state.sinkOpenings++;
    return descriptors(theirs, theirControl);
  }

  const adapter = { Address: '02:00:00:00:00:00', Powered: true, UUIDs: [SERVICES.handsFree] };
  const phone = { Address: PHONE, Paired: true, Connected: true, UUIDs: [SERVICES.audioGateway] };
  const bluez = await serve(address, 'org.bluez', [
    ['/org/bluez/hci0', 'org.bluez.Adapter1', adapter],
    [`/org/bluez/${DEVICE}`, 'org.bluez.Device1', phone],
  ]);
  const features = isOld ? 0b1001 : ['three-way-calling', 'in-band-ring-tone'];
  const bluealsa = await serve(
    address,
    'org.bluealsa',
    [
      [`/org/bluealsa/${DEVICE}/rfcomm`, 'org.bluealsa.RFCOMM1', { Transport: 'HFP-HF' }],
      [pcmPath('source'), PCM, { Transport: 'HFP-HF', Mode: 'source', ...pcm }],
      [pcmPath('sink'), PCM, { Transport: 'HFP-HF', Mode: 'sink', ...pcm }],
    ],
    {
      Get: () => ({ signature: 'v', body: [variantOf(features)] }),
      Open: (path) =>
        path.endsWith('rfcomm') ? openRfcomm() : openPcm(path.endsWith('sink') ? 'sink' : 'source'),
    },
  );

  function change(values: Values): void {
    Object.assign(pcm, values);
    for (const mode of ['source', 'sink']) {
      bluealsa.announceProperties(pcmPath(mode), PCM, Object.fromEntries(variants(values)));
    }
  }

  return Object.assign(state, {
    say,
    isOpen: (mode: Mode) => open.has(mode),
    bytesWaitingIn: (mode: Mode) => bytesWaitingIn(open.get(mode)?.fd ?? -1),
    /** Takes a PCM away from its client. */
    release: (mode: Mode) => open.get(mode)?.close(),
    /** Opens the voice link with a codec, or without one ends it. Version 4.0 gives no sign of either. */
    setVoiceLink(codec?: 'CVSD' | 'mSBC'): void {
      if (!isOld) change(codec ? { Codec: codec, Running: true } : { Running: false });
    },
    /** Samples from the phone. They are lost while no client has the source open. */
    speak(samples: Int16Array): void {
      try {
        writeSync(open.get('source')?.fd ?? -1, bytesOf(samples));
      } catch {
        // The pipe is full, or its reader has gone.
      }
    },
    async stop() {
      rfcomm?.destroy();
      for (const { close } of open.values()) close();
      await Promise.all([bluez.close(), bluealsa.close()]);
    },
  });
}
