import { randomInt } from 'node:crypto';

import type { HostFiles } from '../doctor/host-files.js';
import { requireTool, runTool } from '../tool.js';
import { replaceFile } from './replace-file.js';

export const HOTSPOT_NAME = 'dashbridge';
export const HOTSPOT_ADDRESS = '10.42.0.1';
const PROFILE = '/etc/NetworkManager/system-connections/dashbridge-hotspot.nmconnection';
const PROFILE_UUID = '6f1d0c52-7b0e-4f0a-9d43-da5b1d6e0001';
/** None that is mistaken for another, and none that a QR code or a URL must escape. */
const SECRET_LETTERS = 'abcdefghjkmnpqrstuvwxyz23456789';
const START_LIMIT_MS = 120_000;

export function freshSecret(length: number): string {
  return Array.from({ length }, () => SECRET_LETTERS.charAt(randomInt(SECRET_LETTERS.length))).join(
    '',
  );
}

/** Undefined if NetworkManager is not running, or has no Wi-Fi device. */
export async function wifiState(): Promise<'free' | 'joined' | undefined> {
  const { output } = await runTool('nmcli', [
    '--terse',
    '--fields',
    'TYPE,STATE,CON-UUID',
    'device',
  ]);
  const devices = output.split('\n').filter((line) => line.startsWith('wifi:'));
  if (devices.length === 0) return undefined;
  const isJoined = (line: string): boolean =>
    line.startsWith('wifi:connect') && !line.endsWith(PROFILE_UUID);
  return devices.some(isJoined) ? 'joined' : 'free';
}

export function hasHotspot(files: HostFiles): boolean {
  return files.target(PROFILE) !== undefined;
}

/** Through a file, because every user can read a command line. */
export async function saveHotspot(files: HostFiles, password: string): Promise<void> {
  await replaceFile(files.locate(PROFILE), Buffer.from(profileText(password)), 0o600);
  await requireTool('nmcli', ['connection', 'load', files.locate(PROFILE)]);
  await requireTool('nmcli', ['radio', 'wifi', 'on']);
}

export function startHotspot(): Promise<void> {
  return requireTool('nmcli', ['connection', 'up', 'uuid', PROFILE_UUID], {
    limitMs: START_LIMIT_MS,
  });
}

function profileText(password: string): string {
  return `[connection]
id=dashbridge-hotspot
uuid=${PROFILE_UUID}
type=wifi
# A known network in range comes first.
autoconnect-priority=-100

[wifi]
mode=ap
band=bg
ssid=${HOTSPOT_NAME}

[wifi-security]
key-mgmt=wpa-psk
proto=rsn;
pairwise=ccmp;
group=ccmp;
pmf=1
psk=${password}

[ipv4]
method=shared
address1=${HOTSPOT_ADDRESS}/24

[ipv6]
method=ignore
`;
}
