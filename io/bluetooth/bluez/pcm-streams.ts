import { Socket } from 'node:net';
import { type Readable, Writable } from 'node:stream';

import { settlesWithin } from '../../../actors/kernel/clock.js';
import type { A2dpProfile } from '../../../machines/bluetooth/a2dp/events.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { type PcmFormat, pcmConverter } from '../../../protocols/bluetooth/pcm.js';
import { SocketStream } from '../dbus/socket-stream.js';
import { numberOf } from './properties.js';
import { RemoteDevice } from './remote-device.js';
import type { BluezSystem } from './system.js';

/** BlueALSA's code for signed 16-bit little-endian samples. */
const S16_LE = 0x8210;
const ACKNOWLEDGE_LIMIT_MS = 8_000;
const DRAIN_LIMIT_MS = 2_000;

interface OpenPcm {
  pipe: Socket;
  control: SocketStream;
  format: PcmFormat;
}

/** Raw sound to and from BlueALSA. For a source, opening the PCM starts the stream. */
export class PcmStreams {
  readonly #pipes = new Set<Socket>();
  readonly #outputs = new Map<Address, OpenPcm>();
  readonly #formats = new Map<Address, PcmFormat>();

  constructor(private readonly system: BluezSystem) {}

  async input(address: Address): Promise<Readable> {
    return (await this.#open(address, 'a2dpSink')).pipe;
  }

  setFormat(address: Address, format: PcmFormat): void {
    RemoteDevice.get(this.system, address, 'a2dpSource');
    this.#formats.set(address, format);
  }

  async start(address: Address): Promise<void> {
    const pcm = await this.#open(address, 'a2dpSource');
    this.#outputs.set(address, pcm);
    pcm.pipe.once(
      'close',
      () => this.#outputs.get(address) === pcm && this.#outputs.delete(address),
    );
    await this.#untilStarted(address, true).catch((error: unknown) => {
      pcm.pipe.destroy();
      throw error;
    });
  }

  async suspend(address: Address): Promise<void> {
    const pcm = this.#outputs.get(address);
    if (!pcm) throw new BluetoothFailure('invalid-state', 'Another program started the stream');
    this.#outputs.delete(address);
    const drained = new Promise((resolve) => pcm.control.once('data', resolve).write('Drain'));
    await settlesWithin(this.system.clock, DRAIN_LIMIT_MS, drained);
    pcm.pipe.destroy();
    await this.#untilStarted(address, false);
  }

  output(address: Address): Writable {
    let convert: ReturnType<typeof pcmConverter> | undefined;
    return new Writable({
      write: (chunk: Buffer, _encoding, written) => {
        const pcm = this.#outputs.get(address);
        if (!pcm) {
          return written(new BluetoothFailure('invalid-state', 'The stream has not been started'));
        }
        convert ??= pcmConverter(this.#formats.get(address) ?? pcm.format, pcm.format);
        pcm.pipe.write(convert(chunk), written);
      },
    });
  }

  close(): void {
    for (const pipe of this.#pipes) pipe.destroy();
  }

  #untilStarted(address: Address, started: boolean): Promise<void> {
    const isDone = (): boolean =>
      RemoteDevice.get(this.system, address, 'a2dpSource').stream('a2dpSource')?.started ===
      started;
    return this.system.until(isDone, ACKNOWLEDGE_LIMIT_MS, 'The headphones did not acknowledge');
  }

  async #open(address: Address, profile: A2dpProfile): Promise<OpenPcm> {
    const pcm = RemoteDevice.get(this.system, address, profile).pcm(profile);
    if (pcm?.properties.Format !== S16_LE) {
      throw new BluetoothFailure('unsupported', "The stream's codec does not use 16-bit samples");
    }
    const { Sampling, Rate, Channels } = pcm.properties;
    const sampleRate = numberOf(Sampling ?? Rate) ?? 0;
    const [data, commands = -1] = await this.system.bus.callForDescriptors(pcm, 'Open');
    const readable = profile === 'a2dpSink';
    const pipe = new Socket({ fd: data, readable, writable: !readable });
    const control = new SocketStream(commands, { packets: true });
    // BlueALSA holds the PCM for as long as the control socket is open. A reader sees its end in the pipe.
    control.on('error', () => undefined).resume();
    if (!readable) control.once('close', () => pipe.destroy());
    this.#pipes.add(pipe);
    pipe.on('error', () => undefined);
    pipe.once('close', () => {
      control.destroy();
      this.#pipes.delete(pipe);
    });
    return {
      pipe,
      control,
      format: { sampleRate, bitDepth: 16, channels: numberOf(Channels) ?? 2 },
    };
  }
}
