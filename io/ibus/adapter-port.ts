import { firstValueFrom } from 'rxjs';

import type { SerialFault, SerialPort } from '../../machines/kernel/serial-port.js';
import { Failure } from '../../protocols/kernel/failure.js';
import { serialPort } from '../kernel/serial-port.js';

/**
 * An I-Bus adapter at 9600 baud, 8E1, after a first attempt to open it. That throws on the faults
 * that are `fatal`. There is no flow control, or an adapter without CTS would never send.
 */
export async function openAdapter(
  path: string,
  fatal: readonly SerialFault[],
  { quickStart = false } = {},
): Promise<SerialPort<'serial'>> {
  const port = serialPort('serial', { path, baudRate: 9600, parity: 'even', quickStart });
  const attempt = firstValueFrom(port.events);
  port.commands['serial.open']({ type: 'serial.open' });
  const outcome = await attempt;
  if (outcome.type === 'serial.closed' && fatal.includes(outcome.fault)) {
    throw new Failure(outcome.reason);
  }
  return port;
}
