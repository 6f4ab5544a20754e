import type { SerialPort } from '../../machines/kernel/serial-port.js';
import { serialPort } from '../kernel/serial-port.js';

/** An I-Bus adapter: 9600 baud, 8E1. No flow control, or one without CTS would never send. */
export function adapterPort(path: string): SerialPort<'serial'> {
  return serialPort('serial', { path, baudRate: 9600, parity: 'even' });
}
