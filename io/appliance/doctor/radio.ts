import { callSoundRoute, uartSpeed } from '../bluetooth-radio.js';
import { type Finding, verdicts } from './finding.js';
import type { HostFiles } from './host-files.js';

const RUN_SETUP = 'Run "sudo dashbridge setup"';
/** The major and minor class, without the bits that BlueZ sets for its services. */
const DEVICE_CLASS_BITS = 0x1ffc;
const CAR_CLASSES: Record<number, string | undefined> = { 0x408: 'hands-free', 0x420: 'car audio' };
/** SBC at its usual quality is 328 kbit/s, and a UART spends ten bits on a byte. */
const LEAST_MUSIC_BAUD = 460_800;
const CAP_NET_BIND_SERVICE = 1n << 10n;

export function checkDeviceClass(classOfDevice: number): Finding {
  const { ok, warning } = verdicts('Device class');
  const name = CAR_CLASSES[classOfDevice & DEVICE_CLASS_BITS];
  if (name) return ok(name);
  return warning(
    `0x${classOfDevice.toString(16).padStart(6, '0')} is no hands-free kit's, so a phone may keep its contacts back`,
    `${RUN_SETUP}, or set Class = 0x200408 in /etc/bluetooth/main.conf. Then pair again.`,
  );
}

export async function checkCallRoute(radio: string): Promise<Finding> {
  const { ok, skipped, warning } = verdicts('Call sound');
  const route = await callSoundRoute(radio);
  if (route === 'host') return ok('the radio sends it to Linux');
  if (route === 'other radio') return skipped("only a Pi's own radio needs it routed");
  if (route === 'unknown')
    return skipped("the radio's route can be read only with sudo, by BlueZ's hcitool");
  return warning(
    "the Pi's own radio sends it to unused pins, so calls will be silent",
    `${RUN_SETUP}, or use a USB dongle.`,
  );
}

export function checkRadioSpeed(files: HostFiles, radio: string): Finding {
  const { ok, skipped, fault } = verdicts('Bluetooth UART');
  const baud = uartSpeed(files, radio);
  if (baud === undefined) return skipped('the device tree sets no speed for this radio');
  if (baud >= LEAST_MUSIC_BAUD) return ok(`${baud} baud`);
  return fault(
    `${baud} baud is too slow for music`,
    'Remove dtoverlay=miniuart-bt from /boot/firmware/config.txt and reboot, or use a USB dongle.',
  );
}

/** The bridge listens on HID's two channels itself, which BlueZ must leave free and Linux must allow. */
export function checkHid(files: HostFiles, servicePid: number | undefined): Finding[] {
  const guide = 'docs/bluetooth-profiles.md shows how.';
  const [plugin, right] = [verdicts('HID channels'), verdicts('HID permission')];
  const bluetoothd = files.processes().find(({ name }) => name === 'bluetoothd');
  const options =
    bluetoothd && files.bytes(`/proc/${bluetoothd.pid}/cmdline`)?.toString().replaceAll('\0', ' ');
  const rights = servicePid === undefined ? undefined : files.processStatus(servicePid, 'CapEff');

  const channels = (): Finding => {
    if (options === undefined) return plugin.skipped('bluetoothd is not running');
    const listAfter = (option: RegExp): string[] | undefined =>
      option.exec(options)?.[1]?.split(',');
    const isLeftOut = listAfter(/ (?:-P ?|--noplugin[= ])(\S+)/)?.includes('input');
    const isNotNamed = listAfter(/ (?:-p ?|--plugin[= ])(\S+)/)?.includes('input') === false;
    if (isLeftOut === true || isNotNamed) return plugin.ok('bluetoothd leaves them free');
    return plugin.warning(
      "bluetoothd's input plugin holds them",
      `Start bluetoothd with "-P input"; ${guide}`,
    );
  };
  const permission = (): Finding => {
    if (rights === undefined) return right.skipped('the bridge is not running');
    if (BigInt(`0x${rights}`) & CAP_NET_BIND_SERVICE)
      return right.ok('the bridge may listen on them');
    return right.warning(
      'the bridge may not listen on them',
      `Give it CAP_NET_BIND_SERVICE; ${guide}`,
    );
  };
  return [channels(), permission()];
}
