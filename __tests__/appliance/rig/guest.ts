import assert from 'node:assert/strict';
import { type ChildProcess, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';

import { startProgram } from '../../../io/kernel/program.js';
import { eventually, HANG_LIMIT_MS } from './patience.js';
import { onLines, serve } from './sockets.js';

const KERNEL_OPTIONS =
  'console=ttyS0 quiet mitigations=off cryptomgr.notests systemd.journald.forward_to_console=1';

/** A Debian under QEMU, with no network and no need of KVM. Its disk lasts from boot to boot. */
export class Guest {
  /** The kernel's messages and the journal since the latest boot, with the host's time. */
  console: { at: number; text: string }[] = [];

  #qemu: ChildProcess | undefined;
  #agent: Socket | undefined;
  #monitor: Socket | undefined;
  readonly #replies = new Map<string, (reply) => void>();
  #requests = 0;

  private constructor(
    private readonly name: string,
    private readonly folder: string,
    private readonly disk: string,
  ) {}

  /** `folder` holds its sockets and logs, and `share`, which it can mount on /mnt. */
  static async create(name: string, folder: string, disk: string) {
    const guest = new Guest(name, folder, disk);
    const base = ['-b', join(disk, 'base.img'), '-F', 'raw'];
    execFileSync('qemu-img', ['create', '-q', '-f', 'qcow2', ...base, guest.#path('qcow2')]);
    await serve(guest.#path('agent'), (socket) => guest.#followAgent(socket));
    await serve(guest.#path('monitor'), (socket) => guest.#followMonitor(socket));
    await serve(guest.#path('console'), (socket) =>
      onLines(socket, (text) => {
        guest.console.push({ at: performance.now(), text });
        appendFileSync(guest.#path('log'), `${text}\n`);
      }),
    );
    return guest;
  }

  get isOn() {
    return this.#qemu !== undefined;
  }

  /** Its Bluetooth controller is behind the socket `NAME.hci`. */
  async boot(devices: string[] = []) {
    this.console = [];
    const chardevs = ['agent', 'monitor', 'console', 'hci'].map(
      (id) => `-chardev socket,id=${id},path=${this.#path(id)}`,
    );
    const options = [
      // On the default machine, ACPI's interrupt table times out when the host is busy.
      '-M q35 -accel tcg -cpu qemu64 -m 1024 -nodefaults -nic none -display none',
      `-drive file=${this.#path('qcow2')},if=virtio`,
      `-virtfs local,mount_tag=share,path=${this.folder}/share,security_model=none`,
      ...chardevs,
      '-serial chardev:console -mon chardev=monitor,mode=control',
      '-device virtio-rng-pci -device virtio-serial-pci -device virtconsole,chardev=hci',
      '-device virtserialport,chardev=agent,name=agent',
      ...devices,
    ].flatMap((words) => words.split(' '));
    const kernel = ['-kernel', join(this.disk, 'vmlinuz'), '-initrd', join(this.disk, 'initrd')];
    const { child, exit } = startProgram('qemu-system-x86_64', [
      ...options,
      ...kernel,
      ...['-append', KERNEL_OPTIONS],
    ]);
    this.#qemu = child;
    const ended = exit.then(({ summary }) => {
      this.#qemu = this.#agent = undefined;
      return summary;
    });
    const isUp = eventually(() => assert.ok(this.#agent ?? !this.isOn, `${this.name} is not up`));
    await isUp;
    if (!this.isOn) assert.fail(await ended);
    await this.run('mount /mnt');
  }

  async cutPower() {
    if (this.#qemu?.kill('SIGKILL')) await once(this.#qemu, 'close');
    await eventually(() => assert.ok(!this.isOn));
  }

  /** Runs a script as root, up to its first failing command. */
  async attempt(script: string) {
    assert.ok(this.#agent, `${this.name} is off`);
    const reply = await this.#request(script, (id) =>
      this.#agent!.write(`${id} ${Buffer.from(script).toString('base64')}\n`),
    );
    return reply as { status: number; output: string };
  }

  /** The output of a script that must succeed. */
  async run(script: string) {
    const { status, output } = await this.attempt(script);
    assert.equal(status, 0, `${script}\nended with status ${status}:\n${output}`);
    return output;
  }

  /** A command of QEMU's machine protocol, such as `device_add`. */
  async qemu(execute: string, options = {}) {
    const { error } = await this.#request(execute, (id) =>
      this.#monitor!.write(JSON.stringify({ execute, arguments: options, id })),
    );
    assert.equal(error?.desc, undefined);
  }

  /** The first line of the console, from an index on, that matches. */
  printed(pattern: RegExp, from = 0) {
    return eventually(
      () =>
        this.console.slice(from).find(({ text }) => pattern.test(text)) ??
        assert.fail(`The console of ${this.name} has no ${pattern}`),
    );
  }

  #path(ending: string) {
    return join(this.folder, `${this.name}.${ending}`);
  }

  #request(what: string, send: (id: string) => void) {
    const id = String(++this.#requests);
    return new Promise<Record<string, never>>((resolve, reject) => {
      setTimeout(() => reject(new Error(`No end to: ${what}`)), HANG_LIMIT_MS).unref();
      this.#replies.set(id, resolve);
      send(id);
    });
  }

  #followAgent(socket: Socket) {
    onLines(socket, (line) => {
      const [id, status, output = ''] = line.split(' ');
      if (id === 'ready') this.#agent = socket;
      const text = Buffer.from(output, 'base64').toString().trim();
      this.#replies.get(id)?.({ status: Number(status), output: text });
    });
  }

  #followMonitor(socket: Socket) {
    this.#monitor = socket;
    socket.write(JSON.stringify({ execute: 'qmp_capabilities' }));
    onLines(socket, (line) => {
      const reply = JSON.parse(line);
      this.#replies.get(reply.id)?.(reply);
    });
  }
}
