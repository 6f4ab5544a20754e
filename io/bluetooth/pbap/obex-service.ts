import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';

import { type Clock, sleep } from '../../../actors/kernel/clock.js';
import { Failure } from '../../../protocols/kernel/failure.js';
import { pipeFrom, startProgram } from '../../kernel/program.js';
import { findProgram } from '../../kernel/find-program.js';
import { BusConnection } from '../dbus/bus-connection.js';

export const OBEX = 'org.bluez.obex';

const BUS = {
  service: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
};
const OBEXD_FOLDERS = '/usr/libexec/bluetooth:/usr/lib/bluetooth';
/** obexd will not start without one server. This one only takes notices, and offers no files. */
const OBEXD_PLUGINS = 'bluetooth,mns';
const START_POLL_MS = 100;

/**
 * An obexd of the bridge's own, on a bus of its own. The usual one lives in a user's login session,
 * which a system service lacks, and would offer the computer's files and contacts to the phone.
 */
export class ObexService {
  /** Where obexd may write. Only this user can read it. */
  readonly folder = mkdtempSync(join(tmpdir(), 'dashbridge-pbap-'));
  readonly bus: Promise<BusConnection>;

  readonly #stopped = new AbortController();
  #connection: BusConnection | undefined;

  constructor(private readonly clock: Clock) {
    this.bus = this.#start();
  }

  /** Aborted when the service has ended, for whatever reason. */
  get signal(): AbortSignal {
    return this.#stopped.signal;
  }

  stop(): void {
    this.#stopped.abort(new Failure('obexd has ended'));
    void this.#connection?.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  async #start(): Promise<BusConnection> {
    const obexd = findProgram('obexd', `${process.env.PATH ?? ''}:${OBEXD_FOLDERS}`);
    if (!obexd) {
      throw new Failure(
        'obexd was not found; install bluez-obexd, or turn telephone.phonebook off',
      );
    }
    const address = `unix:path=${join(this.folder, 'bus')}`;
    const printed = this.#run('dbus-daemon', [
      '--session',
      '--nofork',
      '--print-address',
      `--address=${address}`,
    ]);
    await once(printed, 'data', { signal: this.signal });
    const bus = (this.#connection = new BusConnection(this.clock, address));
    this.#run(obexd, ['--nodetach', `--plugin=${OBEXD_PLUGINS}`, `--root=${this.folder}`], address);
    while (!(await bus.call(BUS, 'NameHasOwner', { signature: 's', body: [OBEX] }))) {
      await sleep(this.clock, START_POLL_MS);
      this.signal.throwIfAborted();
    }
    return bus;
  }

  /** Returns its output. */
  #run(name: string, args: string[], busAddress?: string): Readable {
    // Without NOTIFY_SOCKET, or dbus-daemon would speak to systemd in the bridge's name.
    const env = { ...process.env, NOTIFY_SOCKET: undefined, DBUS_SESSION_BUS_ADDRESS: busAddress };
    const { signal } = this;
    const program = startProgram(name, args, { stdio: ['ignore', 'pipe', 'ignore'], env, signal });
    void program.exit.then(() => this.stop());
    return pipeFrom(program, 1).resume();
  }
}
