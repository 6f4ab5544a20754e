// The lab's system services. A file that shares its boot begins with `resetAdapters`, and with no
// BlueALSA running.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { BluezSystem } from '../../../io/bluetooth/bluez/system.js';
import { realClock } from '../../../io/kernel/real-clock.js';
import { eventually as within } from '../../support/eventually.js';
import { childrenOf, isRunning } from '../../support/processes.js';

/** btvirt numbers the controllers behind the voice relay in another way. */
export const [CAR_ADDRESS, PEER_ADDRESS] = process.env.LAB_BTVIRT
  ? ['00:AA:01:00:00:42', '00:AA:01:01:00:42']
  : ['00:AA:01:00:00:00', '00:AA:01:01:00:01'];
const CONTROLLER_LIMIT_MS = 20_000;
/** A failed assertion costs the emulated guest dearly. */
const CHECK_EVERY_MS = 100;
const HANG_LIMIT_MS = Number(process.env.LAB_PATIENCE_MS ?? 150_000);

export const clock = realClock();

export function eventually<Result>(check: () => Result | Promise<Result>) {
  return within(check, HANG_LIMIT_MS, CHECK_EVERY_MS);
}

/** The test's own view of each adapter. The peer's BlueALSA has a name of its own. */
export const carSide = new BluezSystem(clock, { adapter: 'hci0' });
export const peerSide = new BluezSystem(clock, {
  adapter: process.env.LAB_PEER_ADAPTER ?? 'hci1',
  bluealsaService: 'org.bluealsa.peer',
});

export const logFile = (name: string) => join(process.env.LAB_OUT!, `${name}.log`);

/** Its output is added to a log in `LAB_OUT`. Only the stack itself outlives the file that starts it. */
export function startService(name: string, program: string, args: string[], env = {}) {
  const log = openSync(logFile(name), 'a');
  const child = spawn(program, args, {
    stdio: ['ignore', log, log],
    env: { ...process.env, ...env },
  });
  closeSync(log);
  const ended = once(child, 'exit');
  child.unref();
  if (!/bluetoothd|btvirt/.test(program)) process.once('exit', () => child.kill('SIGKILL'));
  return {
    async stop() {
      child.ref();
      child.kill('SIGKILL');
      await ended;
    },
  };
}

const SERVICE_OF = {
  'a2dp-sink': '0000110b',
  'a2dp-source': '0000110a',
  'hfp-hf': '0000111e',
  'hfp-ag': '0000111f',
};

/** Resolves once BlueZ offers the profiles. */
export async function startBluealsa(side: BluezSystem, ...profiles: (keyof typeof SERVICE_OF)[]) {
  const where = side === carSide ? ['-i', 'hci0'] : ['-i', 'hci1', '-B', 'peer'];
  const args = [...where, ...profiles.flatMap((profile) => ['-p', profile])];
  const service = startService(`bluealsa-${where[1]}`, 'bluealsa', args);
  const offered = () =>
    profiles.filter((profile) =>
      String(side.adapter?.properties.UUIDs).includes(SERVICE_OF[profile]),
    );
  await eventually(() => assert.ok(side.bluealsa.owner && offered().length === profiles.length));
  return {
    async stop() {
      await service.stop();
      await eventually(() => assert.deepEqual([side.bluealsa.owner, ...offered()], [undefined]));
    },
  };
}

export async function stopBluetoothd() {
  const pid = await carSide.bus.client.getConnectionUnixProcessId('org.bluez');
  process.kill(pid, 'SIGTERM');
  await eventually(() => assert.ok(!carSide.bluez.owner && !isRunning(pid)));
}

/** Stays running for the files that follow. Only the peer's adapter is powered on. */
export async function startBluetoothd(...args: string[]) {
  startService('bluetoothd-again', '/usr/libexec/bluetooth/bluetoothd', ['-n', '-d', ...args]);
  await powerOn(peerSide);
}

export function powerOn(side: BluezSystem) {
  return eventually(() => side.bus.setProperty(side.adapter!, 'Powered', 'b', true));
}

/**
 * btvirt never forgets which side once began an authentication, and then tells the wrong one how the
 * next pairing has ended. On a very busy host, a new one may miss the kernel's limit for its reset.
 */
async function replaceControllers(attempts = 3) {
  for (const parent of [1, process.pid]) {
    for (const pid of childrenOf(parent, 'btvirt')) process.kill(pid, 'SIGKILL');
  }
  await eventually(() => assert.ok(!carSide.adapter && !peerSide.adapter));
  startService('btvirt-again', 'btvirt', ['-B', '-l2']);
  try {
    await within(() => assert.ok(carSide.adapter && peerSide.adapter), CONTROLLER_LIMIT_MS);
  } catch (error) {
    if (attempts === 1) throw error;
    return replaceControllers(attempts - 1);
  }
  await Promise.all([powerOn(carSide), powerOn(peerSide)]);
}

/** Both adapters are new, on, and know no device. */
export async function resetAdapters({ firstConnectFails = false } = {}) {
  await eventually(() => assert.ok(carSide.settled));
  if (!carSide.bluez.owner) await startBluetoothd();
  await replaceControllers();
  await eventually(async () => {
    for (const side of [carSide, peerSide]) {
      for (const { path } of side.devices()) {
        await side.bus.call(side.adapter!, 'RemoveDevice', { signature: 'o', body: [path] });
      }
    }
    assert.deepEqual([...carSide.devices(), ...peerSide.devices()], []);
  });
  cacheEndpoints({ firstConnectFails });
}

/**
 * BlueZ 5.66 spoils an incoming A2DP connect from a device of whose endpoints it has none cached.
 * That takes many seconds to mend, so a made-up endpoint is cached unless the fault is wanted.
 */
export function cacheEndpoints({ firstConnectFails = false } = {}) {
  for (const [adapter, device] of [
    [CAR_ADDRESS, PEER_ADDRESS],
    [PEER_ADDRESS, CAR_ADDRESS],
  ]) {
    const cache = `/var/lib/bluetooth/${adapter}/cache`;
    mkdirSync(cache, { recursive: true });
    writeFileSync(
      join(cache, device),
      firstConnectFails ? '' : '[Endpoints]\n3e=00:00:00:ffff0235\n',
    );
  }
}
