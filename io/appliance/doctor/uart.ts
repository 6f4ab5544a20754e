import { listUsbSerialDevices } from '../../kernel/serialport-package.js';
import { looselyNamedDevice, usbSerialDevices } from '../adapters.js';
import { type Finding, verdicts } from './finding.js';
import type { HostFiles } from './host-files.js';

/** The devices that could be an I-Bus adapter. */
export function serialDevices(files: HostFiles): string[] {
  const names = files
    .list('/dev')
    .filter((name) => /^(ibus|serial\d|tty(USB|ACM|AMA)\d+)$/.test(name));
  return names.map((name) => `/dev/${name}`);
}

/** The same, each USB device with its maker, so that the adapter can be told from a modem. */
export async function describeSerialDevices(files: HostFiles): Promise<string[]> {
  const usb = await listUsbSerialDevices();
  const others = serialDevices(files).filter((other) => !usb.some(({ path }) => path === other));
  return [...usb.map(({ path, description }) => `${path} (${description})`), ...others];
}

/** Nothing is said of a port that is no USB device: nothing can take its name. */
export function checkAdapterName(files: HostFiles, path: string): Finding[] {
  const { ok, warning } = verdicts('Adapter name');
  if (!usbSerialDevices(files).some((device) => files.isSame(device.path, path))) return [];
  const loose = looselyNamedDevice(files, path);
  if (!loose) return [ok('no other device can take it')];
  const byHand = loose.stablePath ? `, or set ibus.port = "${loose.stablePath}"` : '';
  return [
    warning(`a second USB serial device can take ${path}`, `Run "sudo dashbridge setup"${byHand}`),
  ];
}

/** What can be told of a serial device without opening it. */
export function checkUart(files: HostFiles, path: string): Finding[] {
  const name = files.deviceName(path);
  if (name === undefined) return [];
  return [checkMiniUart(files, name), checkConsole(files, name), checkLatency(files, name)];
}

function checkMiniUart(files: HostFiles, name: string): Finding {
  const { ok, fault } = verdicts('Mini UART');
  const isMini = name === 'ttyS0' && files.piModel !== undefined;
  if (!isMini) return ok('not in use');
  return fault(
    "ttyS0 is the Pi's mini UART, which has no parity bit",
    'Use a USB adapter, or let "sudo dashbridge setup" put the full UART on the header.',
  );
}

function checkConsole(files: HostFiles, name: string): Finding {
  const { ok, fault } = verdicts('Serial console');
  const consoles = files.read('/sys/class/tty/console/active')?.split(/\s+/) ?? [];
  if (!consoles.includes(name)) return ok('not on this port');
  return fault(
    `the kernel's console is on ${name}, and would write to the car's bus`,
    'Remove console=serial0,115200 from /boot/firmware/cmdline.txt and reboot.',
  );
}

function checkLatency(files: HostFiles, name: string): Finding {
  const { ok, skipped, warning } = verdicts('FTDI latency');
  const timer = `/sys/bus/usb-serial/devices/${name}/latency_timer`;
  const latency = files.read(timer);
  if (latency === undefined) return skipped('not an FTDI adapter');
  if (Number(latency) <= 1) return ok(`${latency} ms`);
  return warning(
    `the adapter holds received bytes for up to ${latency} ms`,
    `echo 1 | sudo tee ${timer} (the package's udev rule does this at each plug-in)`,
  );
}
