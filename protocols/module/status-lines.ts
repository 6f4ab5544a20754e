import type { Mode, NetInfo, StatusItem } from './calls.js';
import { firstMatch } from './first-match.js';
import type { AccessPoint } from './scan-table.js';

/** The network that the module has joined. */
export interface StationInfo extends AccessPoint {
  /** The association id. */
  aid: number;
}

export interface HotspotInfo {
  ssid: string;
  channel: number;
  security: string;
  net?: NetInfo;
}

/** A mode that is down is left out. */
export interface WlanStatus {
  station?: StationInfo;
  hotspot?: HotspotInfo;
  /** What the hotspot supports, such as `b/g/n`. */
  standards: string;
}

export function parseStatus(lines: readonly string[]): WlanStatus | undefined {
  const [stationUp, hotspotUp, standards] =
    firstMatch(lines, /^sta: ?([01]), ?ap: ?([01]),? ?(\S*)/) ?? [];
  if (standards === undefined) return undefined;
  const station = stationUp === '1' ? parseStation(lines) : undefined;
  const hotspot = hotspotUp === '1' ? parseHotspot(lines) : undefined;
  return { ...(station && { station }), ...(hotspot && { hotspot }), standards };
}

function parseStation(lines: readonly string[]): StationInfo | undefined {
  const fields = firstMatch(
    lines,
    /^EVT: ?sta:rssi=(-?\d+),aid=(\d+),ssid=(.*),bssid=([\da-f:]{17}),channel=(\d+),cipher_type=(\S+)/is,
  );
  if (!fields) return undefined;
  const [rssi = '', aid = '', ssid = '', bssid = '', channel = '', security = ''] = fields;
  return { ssid, bssid, rssi: +rssi, channel: +channel, security, aid: +aid };
}

function parseHotspot(lines: readonly string[]): HotspotInfo | undefined {
  const fields = firstMatch(lines, /^softap: ?ssid=(.*), ?channel=(\d+), ?cipher_type=(\S+)/s);
  if (!fields) return undefined;
  const [ssid = '', channel = '', security = ''] = fields;
  return { ssid, channel: +channel, security, net: parseNetInfo(lines) };
}

/** Reads the address line of either mode, in either of its spellings. */
export function parseNetInfo(lines: readonly string[]): NetInfo | undefined {
  const fields = firstMatch(
    lines,
    /^(?:EVT|CMDRSP): ?(?:sta|ap)_ip=([\d.]+),(?:ap_)?gate=([\d.]+),(?:ap_)?mask=([\d.]+),(?:ap_)?dns=([\d.]+)/i,
  );
  if (!fields) return undefined;
  const [address = '', gateway = '', mask = '', dns = ''] = fields;
  return { address, mask, gateway, dns };
}

/** The text of a one-item answer, such as `-47` from `CMDRSP:sta_rssi:-47`. */
export function parseStatusItem(lines: readonly string[]): string | undefined {
  return firstMatch(lines, /^CMDRSP: ?(?:sta|ap)_[a-z]+[:=](.*)/is)?.[0];
}

/** Whether a mode is up, from the answer to a query that names no item. */
export function parseModeStatus(lines: readonly string[]): boolean | undefined {
  const [up] = firstMatch(lines, /^(?:CMDRSP: ?)?(?:sta|ap): ?([01])\s*$/i) ?? [];
  return up === undefined ? undefined : up === '1';
}

export function statusLines({ station, hotspot, standards }: WlanStatus): string[] {
  const lines = [`sta: ${station ? 1 : 0}, ap: ${hotspot ? 1 : 0}, ${standards}`];
  if (station) {
    const { rssi, aid, ssid, bssid, channel, security } = station;
    lines.push(
      `EVT:sta:rssi=${rssi},aid=${aid},ssid=${ssid},bssid=${bssid},channel=${channel},cipher_type=${security}`,
    );
  }
  if (hotspot) {
    const { ssid, channel, security } = hotspot;
    lines.push(`softap: ssid=${ssid}, channel=${channel}, cipher_type=${security}`);
  }
  if (hotspot?.net) {
    const { address, gateway, mask, dns } = hotspot.net;
    lines.push(`EVT:ap_ip=${address},ap_gate=${gateway},ap_mask=${mask},ap_dns=${dns}`);
  }
  return lines;
}

export type ModeDetails = Partial<AccessPoint> & { net?: NetInfo };

/** The answer about one mode. Undefined when the mode is down, or has no such item. */
export function statusItemLine(
  mode: Mode,
  item: StatusItem | undefined,
  details: ModeDetails | undefined,
): string | undefined {
  const prefix = `CMDRSP:${mode.toLowerCase()}`;
  if (!item) return `${prefix}: ${details ? 1 : 0}`;
  if (item === 'IP') {
    const net = details?.net;
    return (
      net && `CMDRSP:${mode}_IP=${net.address},GATE=${net.gateway},MASK=${net.mask},DNS=${net.dns}`
    );
  }
  const field = item.toLowerCase() as Lowercase<typeof item>;
  const value = details?.[field];
  return value === undefined ? undefined : `${prefix}_${field}:${value}`;
}
