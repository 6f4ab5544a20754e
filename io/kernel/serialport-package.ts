// All that is taken from `serialport`, which is loaded only for it.
import type { AutoDetectTypes } from '@serialport/bindings-cpp';

/** A serial device that the system knows, and what it says it is. */
export interface SerialDevice {
  path: string;
  description: string;
}

export async function serialportBinding(): Promise<AutoDetectTypes> {
  return (await import('serialport')).SerialPort.binding;
}

/** The USB serial devices. None if the system cannot tell, as on a Linux without udev. */
export async function listUsbSerialDevices(): Promise<SerialDevice[]> {
  const { SerialPort } = await import('serialport');
  const ports = await SerialPort.list().catch(() => []);
  return ports
    .filter(({ vendorId }) => vendorId !== undefined)
    .map(({ path, manufacturer, vendorId = '', productId = '' }) => ({
      path,
      description: `${manufacturer ?? 'USB'} ${vendorId}:${productId}`,
    }));
}
