import { closeSync } from 'node:fs';

import dbus, { type Message, type MessageBus } from 'dbus-native';

import type { Clock } from '../../../actors/kernel/clock.js';
import { socketPathOf } from './bus-address.js';
import { connectUnixSocket } from './socket-calls.js';
import { SocketStream } from './socket-stream.js';

const CALL_TIMEOUT_MS = 25_000;
export const PROPERTIES = 'org.freedesktop.DBus.Properties';
const NO_REPLY = 'org.freedesktop.DBus.Error.NoReply';

/** One interface of one object. */
export interface Target {
  service: string;
  path: string;
  interface: string;
}

export interface Arguments {
  signature?: string;
  body?: unknown[];
  timeoutMs?: number;
}

export interface MethodCall {
  args: unknown[];
  /** Turns an argument of type `h` into a descriptor, which the caller must then close. */
  takeDescriptor: (argument: unknown) => number;
}

export interface Method {
  /** The signature of the result, if there is one. */
  returns?: string;
  handle: (call: MethodCall) => unknown;
}

/** A method handler throws this to answer with a named error. Failed calls have `dbusName` too. */
export class NamedError extends Error {
  constructor(
    readonly dbusName: string,
    message: string,
  ) {
    super(message);
  }
}

export function errorNameOf(error: unknown): string | undefined {
  return (error as Partial<NamedError> | undefined)?.dbusName;
}

export function variant(signature: string, value: unknown): unknown {
  return new dbus.Variant(signature, value);
}

/** A connection to a message bus that can pass descriptors. Values arrive as plain objects. */
export class BusConnection {
  /** Resolves when the connection has ended, for whatever reason. */
  readonly closed: Promise<void>;
  readonly client: MessageBus;
  readonly #stream: SocketStream;

  /** Throws if nothing listens at the address. */
  constructor(
    readonly clock: Clock,
    address: string,
  ) {
    const stream = (this.#stream = new SocketStream(connectUnixSocket(socketPathOf(address))));
    this.closed = new Promise((resolve) => stream.once('close', resolve));
    this.client = dbus.createClient({
      stream,
      authMethods: ['EXTERNAL'],
      plainValues: true,
      variants: 'plain',
    });
    this.client.connection.on('error', () => stream.destroy());
    // The library would print a warning for each reply that is finished after the end.
    stream.once('close', () => (this.client.connection.message = () => false));
    this.client.connection.on('message', (message) => {
      if (message.fds?.length) setImmediate(closeUnclaimed, message);
    });
  }

  /** Resolves with the first value of the reply. */
  async call(target: Target, member: string, args: Arguments = {}): Promise<unknown> {
    return (await this.#invoke(target, member, args)).body?.[0];
  }

  /** For a reply that holds only descriptors. The caller must close them. */
  async callForDescriptors(
    target: Target,
    member: string,
    args: Arguments = {},
  ): Promise<number[]> {
    const reply = await this.#invoke(target, member, args);
    return (reply.body ?? []).map((index) => claim(reply, index));
  }

  async setProperty(
    target: Target,
    name: string,
    signature: string,
    value: unknown,
  ): Promise<void> {
    const body = [target.interface, name, variant(signature, value)];
    await this.call({ ...target, interface: PROPERTIES }, 'Set', { signature: 'ssv', body });
  }

  /** Answers calls to an object of ours. Descriptors that a handler does not take at once are closed. */
  serve(path: string, name: string, methods: Record<string, Method>): void {
    for (const [member, { returns = '', handle }] of Object.entries(methods)) {
      const answer = async (...args: unknown[]): Promise<unknown> => {
        const message = args.pop() as Message;
        const result = await handle({ args, takeDescriptor: (index) => claim(message, index) });
        return returns ? result : null;
      };
      this.client.setMethodCallHandler(path, name, member, [answer, returns]);
    }
  }

  /** Values are made with `variant`. */
  announceProperties(path: string, name: string, changed: Record<string, unknown>): void {
    const body = [name, Object.entries(changed), []];
    this.client.sendSignal(path, PROPERTIES, 'PropertiesChanged', 'sa{sv}as', body);
  }

  close(): Promise<void> {
    this.#stream.destroy();
    return this.closed;
  }

  #invoke({ service, ...object }: Target, member: string, args: Arguments): Promise<Message> {
    const { timeoutMs = CALL_TIMEOUT_MS, ...content } = args;
    const request = { destination: service, ...object, member, ...content };
    return new Promise((resolve, reject) => {
      const { clock } = this;
      const expiry = new AbortController();
      const timer = clock.setTimeout(() => {
        reject(new NamedError(NO_REPLY, `${service} did not answer ${member}`));
        expiry.abort();
      }, timeoutMs);
      this.client.invoke(request, expiry, function (this: { message: Message }, error) {
        clock.clearTimeout(timer);
        if (error) reject(error);
        else resolve(this.message);
      });
    });
  }
}

const TAKEN = -1;

/** A value of type `h` is an index into the descriptors that came with the message. */
function claim({ fds = [] }: Message, index: unknown): number {
  const descriptor = fds[Number(index)] ?? TAKEN;
  if (descriptor === TAKEN) throw new Error('The D-Bus message lacks a descriptor that it names');
  fds[Number(index)] = TAKEN;
  return descriptor;
}

/** Such as those in a reply that came too late. */
function closeUnclaimed({ fds = [] }: Message): void {
  for (const descriptor of fds.splice(0)) if (descriptor !== TAKEN) closeSync(descriptor);
}
