import { closeSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';

import { firstValueFrom, fromEvent, merge } from 'rxjs';

import { notice, type Notice } from '../../../machines/kernel/events.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { frameSplitter } from '../../../protocols/bluetooth/hfp/voice.js';
import { Failure } from '../../../protocols/kernel/failure.js';
import type { BluezSystem } from '../bluez/system.js';
import type { MirroredObject } from '../dbus/object-mirror.js';
import { SocketStream } from '../dbus/socket-stream.js';
import { keepOpen } from './keep-open.js';
import { SoundPipe } from './sound-pipe.js';

type Mode = 'source' | 'sink';

interface OpenEnd {
  /** Resolves if BlueALSA closes the pipe. */
  ended: Promise<unknown>;
  close(): void;
}

const closing = (stream: Readable): Promise<unknown> =>
  new Promise((resolve) => stream.on('error', () => undefined).once('close', resolve));

/** BlueALSA's two streams of one phone's voice: the source from it, and the sink to it. */
export class VoicePcms {
  constructor(
    private readonly system: BluezSystem,
    private readonly address: Address,
    private readonly tell: (notice: Notice) => void,
  ) {}

  find(mode: Mode): MirroredObject | undefined {
    const device = this.system.device(this.address);
    return (device ? this.system.audioObjects(device, 'org.bluealsa.PCM1') : []).find(
      ({ properties }) => properties.Transport === 'HFP-HF' && properties.Mode === mode,
    );
  }

  keepReading(
    signal: AbortSignal,
    sampleRate: number,
    onFrames: (frames: Int16Array[]) => void,
  ): void {
    this.#keep('source', signal, (fd) => {
      const split = frameSplitter(sampleRate);
      const pipe = new Socket({ fd, writable: false });
      pipe.on('data', (chunk) => signal.aborted || onFrames(split(chunk)));
      return { ended: closing(pipe), close: () => pipe.destroy() };
    });
  }

  /** Returns the function that sends frames, which drops them while the sink is not open. */
  keepWriting(signal: AbortSignal): (frames: Int16Array[]) => void {
    let pipe: SoundPipe | undefined;
    this.#keep('sink', signal, (fd) => {
      const opened = (pipe = new SoundPipe(fd));
      return { ended: opened.broken, close: () => opened.close() };
    });
    return (frames) => void pipe?.write(frames);
  }

  #keep(mode: Mode, signal: AbortSignal, adopt: (fd: number) => OpenEnd): void {
    const onFault = (cause: string): void =>
      this.tell(
        notice(
          'error',
          `BlueALSA did not give a call's sound: ${cause}; stop any other program that plays it`,
        ),
      );
    void keepOpen({ clock: this.system.clock, signal, onFault }, async () => {
      const pcm = this.find(mode);
      if (!pcm) throw new Failure(`it has no ${mode} for the phone`);
      // The gains are applied here, and BlueALSA must not apply them a second time.
      await this.system.bus.setProperty(pcm, 'SoftVolume', 'b', false);
      const [samples = -1, commands = -1] = await this.system.bus.callForDescriptors(pcm, 'Open');
      if (signal.aborted) return [samples, commands].forEach((fd) => closeSync(fd));
      const end = adopt(samples);
      // BlueALSA holds the PCM for as long as this socket is open.
      const control = new SocketStream(commands).resume();
      await firstValueFrom(merge(end.ended, closing(control), fromEvent(signal, 'abort')));
      end.close();
      control.destroy();
    });
  }
}
