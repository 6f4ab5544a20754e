import { WifiModule } from '../../actors/module/client/wifi-module.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import { printable } from '../../protocols/kernel/printable.js';
import { sniffEncoding } from '../../protocols/kernel/text-encoding.js';
import type { NetInfo } from '../../protocols/module/calls.js';
import { MAX_LINE_BYTES } from '../../protocols/module/limits.js';
import { print } from '../terminal/output.js';
import { chosenPort, type PortFlags } from './chosen-port.js';

export interface QueryFlags extends PortFlags {
  json?: true;
}

export interface ConnectFlags extends QueryFlags {
  passwordStdin?: true;
}

export function scan(ssid: string | undefined, flags: QueryFlags): Promise<void> {
  return report(
    flags,
    (module) => module.wlan.scan(ssid),
    (networks) => [
      'BSSID              RSSI  CHANNEL  SECURITY    SSID',
      ...networks.map(
        ({ bssid, rssi, channel, security, ssid: name }) =>
          `${bssid}  ${String(rssi).padStart(4)}  ${String(channel).padStart(7)}  ${security.padEnd(10)}  ${name}`,
      ),
    ],
  );
}

export async function connect(
  ssid: string,
  given: string | undefined,
  flags: ConnectFlags,
): Promise<void> {
  if (flags.passwordStdin && given !== undefined) {
    throw new UsageError('Give the password as an argument or with --password-stdin, not both');
  }
  const password = flags.passwordStdin ? await readPassword() : given;
  return report(
    flags,
    async (module) => ({ ssid, ...(await module.wlan.connect(ssid, password)) }),
    (net) => [`Connected to "${ssid}": ${describeNet(net)}`],
  );
}

export function status(flags: QueryFlags): Promise<void> {
  return report(
    flags,
    async ({ wlan, system }) => {
      const { station, hotspot } = await wlan.getStatus();
      return {
        version: await system.getVersion(),
        mac: await system.getMac(),
        station: station ? { ...station, net: await wlan.getNetInfo() } : null,
        hotspot: hotspot ?? null,
      };
    },
    ({ version, mac, station, hotspot }) => [
      `Module   ${version.soc}, firmware ${version.firmware}, MAC ${mac.base}`,
      station
        ? `Station  "${station.ssid}" (${station.bssid}), channel ${station.channel}, ${station.security}, ${station.rssi} dBm`
        : 'Station  not connected',
      ...(station ? [`         ${describeNet(station.net)}`] : []),
      hotspot
        ? `Hotspot  "${hotspot.ssid}", channel ${hotspot.channel}, ${hotspot.security}`
        : 'Hotspot  off',
      ...(hotspot?.net ? [`         ${describeNet(hotspot.net)}`] : []),
    ],
  );
}

async function report<Result>(
  flags: QueryFlags,
  ask: (module: WifiModule) => Promise<Result>,
  describe: (result: Result) => string[],
): Promise<void> {
  const { port } = await chosenPort(flags);
  // A command that was interrupted leaves its answer owing, and that would pass for this one's.
  const settings = { autoReconnect: false, fetchesData: false, probesFirst: !flags.sim };
  const module = WifiModule.open(port, realClock(), settings);
  try {
    const result = await ask(module);
    const lines = flags.json ? [JSON.stringify(result)] : describe(result).map(printable);
    await print(`${lines.join('\n')}\n`);
  } finally {
    await module.close();
  }
}

function describeNet({ address, mask, gateway, dns }: NetInfo): string {
  return `address ${address}, mask ${mask}, gateway ${gateway}, DNS ${dns}`;
}

async function readPassword(): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > MAX_LINE_BYTES)
      throw new UsageError('Standard input is too long for a password');
    if (process.stdin.isTTY) break;
  }
  // Spaces stay: a password may begin or end with one.
  const [password] = /[^\r\n]+/.exec(new TextDecoder(sniffEncoding(bytes)).decode(bytes)) ?? [];
  if (password === undefined) throw new UsageError('Standard input holds no password');
  return password;
}
