import { dirname, join } from 'node:path';

import { HostFiles } from './doctor/host-files.js';

/** What makers leave in every chip, as in most CP2102s. */
const FACTORY_SERIAL = /^0*1?$/;
const STABLE_FOLDERS = ['/dev/serial/by-id', '/dev/serial/by-path'] as const;

export interface UsbSerialDevice {
  /** Such as /dev/ttyUSB0, which goes to whichever device comes first. */
  path: string;
  /** By its serial number, or else by its USB socket. Undefined without udev. */
  stablePath: string | undefined;
  description: string;
}

export function usbSerialDevices(files: HostFiles): UsbSerialDevice[] {
  const names = files.list('/dev').filter((name) => /^tty(USB|ACM)\d+$/.test(name));
  const devices = names.map((name) => ({ path: `/dev/${name}`, ...usbIdentity(files, name) }));
  return devices.map(({ path, usb, serial, description }) => {
    const hasTwin = devices.some((other) => other.usb !== usb && other.serial === serial);
    const [byId, bySocket] = STABLE_FOLDERS.map((folder) =>
      files
        .list(folder)
        .map((name) => `${folder}/${name}`)
        .find((link) => files.isSame(link, path)),
    );
    const isUnique = !FACTORY_SERIAL.test(serial) && !hasTwin;
    return { path, description, stablePath: isUnique ? (byId ?? bySocket) : (bySocket ?? byId) };
  });
}

/** The USB device at a path, if a second device could take that path from it. */
export function looselyNamedDevice(files: HostFiles, path: string): UsbSerialDevice | undefined {
  const device = usbSerialDevices(files).find((other) => files.isSame(other.path, path));
  const isFirstComeName = /^\/dev\/(ibus|tty(USB|ACM)\d+)$/.test(path);
  const isSharedId = dirname(path) === STABLE_FOLDERS[0] && path !== device?.stablePath;
  return isFirstComeName || isSharedId ? device : undefined;
}

/** A health problem: the bridge has heard nothing, and may well be listening to the wrong device. */
export function wrongDeviceProblem(path: string, files = new HostFiles()): string | undefined {
  const count = usbSerialDevices(files).length;
  if (count < 2 || !looselyNamedDevice(files, path)) return undefined;
  return `nothing has been heard on ${path}, which can be any of ${count} USB serial devices; run "sudo dashbridge setup"`;
}

function usbIdentity(
  files: HostFiles,
  name: string,
): { usb: string; serial: string; description: string } {
  const port = files.target(`/sys/class/tty/${name}/device`) ?? `/sys/class/tty/${name}`;
  // A modem's port is an interface of the device, and a serial chip's lies one level below that.
  const usb =
    [join(port, '..'), join(port, '../..')].find((folder) => files.read(`${folder}/idVendor`)) ??
    port;
  const [manufacturer, product, serial = ''] = ['manufacturer', 'product', 'serial'].map((file) =>
    files.read(`${usb}/${file}`),
  );
  return {
    usb,
    serial,
    description: [manufacturer, product].filter(Boolean).join(' ') || 'USB serial device',
  };
}
