import { firstValueFrom } from 'rxjs';

import { transceiverMachine } from '../../machines/ibus/transceiver.js';
import { checksum, type Frame, MAX_SENT_DATA, MIN_LENGTH } from '../../protocols/ibus/frame.js';
import { isAllowedFrame } from '../../protocols/ibus/jobs/allow-list.js';
import { Failure, messageOf, UsageError } from '../../protocols/kernel/failure.js';
import { fromHex, hexByte } from '../../protocols/kernel/hex.js';
import { print, warn } from '../terminal/output.js';
import { frameLine } from './frame-view.js';
import { type AdapterOptions, openLiveBus } from './live-bus.js';

const EXAMPLE = 'give source, length, destination, command and data, as in 68 03 18 01';

export async function send(words: string[], options: AdapterOptions): Promise<void> {
  const frame = parseFrame(words.join(' '));
  if (!isAllowedFrame(frame)) {
    throw new UsageError(
      'That is a diagnostic job outside the allow-list: on the wrong module it could move windows or put out lights',
    );
  }
  const warnings: string[] = [];
  const system = await openLiveBus(options, (warning) => warnings.push(warning));
  const sent = firstValueFrom(system.bus.stream('ibus.outcome'));
  system.send({ type: 'ibus.send', frame, tag: 'send' });
  const { outcome } = await sent;
  const echoed = system.snapshot('transceiver', transceiverMachine).matches({ echo: 'heard' });
  const isLost = outcome !== 'sent' && system.latest('ibus.state')?.state === 'unplugged';
  await system.stop();
  if (isLost) throw new Failure(`${options.port} stopped working: check the adapter's cable`);
  for (const warning of warnings) warn(warning);
  if (outcome === 'failed') throw new Failure('The frame collided at every try: check the wiring');
  if (outcome === 'dropped') throw new Failure('The frame was not sent: the bus was never free');
  if (!echoed) warn('No echo came back, so the frame may not have reached the bus');
  await print(frameLine({ frame }));
}

function parseFrame(text: string): Frame {
  const bytes = parseHex(text);
  const length = bytes[1] ?? 0;
  const following = bytes.length - 2;
  if (following < MIN_LENGTH - 1) throw new UsageError(`That is too short for a frame: ${EXAMPLE}`);
  if (length < MIN_LENGTH || (following !== length && following !== length - 1)) {
    throw new UsageError(
      `The length byte is ${hexByte(length)}, but ${following} bytes follow it: it counts them with the checksum`,
    );
  }
  if (length - MIN_LENGTH > MAX_SENT_DATA) {
    throw new UsageError(
      `A frame with over ${MAX_SENT_DATA} data bytes can crash a module: shorten it`,
    );
  }
  const body = bytes.subarray(0, length + 1);
  const [right, given] = [checksum(body), bytes[length + 1]];
  if (given !== undefined && given !== right) {
    throw new UsageError(
      `The checksum is ${hexByte(given)}, but should be ${hexByte(right)}: mend it, or leave it out`,
    );
  }
  return Uint8Array.of(...body, right);
}

function parseHex(text: string): Uint8Array {
  try {
    return fromHex(text);
  } catch (error) {
    throw new UsageError(`${messageOf(error)}: ${EXAMPLE}`);
  }
}
