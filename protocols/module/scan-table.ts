import { printable } from '../kernel/printable.js';
import { MAX_SCAN_RESULTS } from './limits.js';

/** A network that a scan has found. */
export interface AccessPoint {
  /** Empty for a hidden network. */
  ssid: string;
  bssid: string;
  rssi: number;
  channel: number;
  security: string;
}

/** Matched from the right, because an SSID may hold spaces or look like any other column. */
const COLUMNS = /(?:^|\s)((?:[\da-f]{2}:){5}[\da-f]{2})\s+(-?\d+)\s+(\d+)\s+(\S+)\s*$/i;

export function parseScanRow(line: string): AccessPoint | undefined {
  const match = COLUMNS.exec(line);
  if (!match) return undefined;
  const [columns, bssid = '', rssi = '', channel = '', security = ''] = match;
  const name = line.slice(0, match.index);
  // In a table with aligned columns, an SSID's own last spaces cannot be told from padding.
  const isAligned = /\s\s|\t/.test(columns);
  return {
    ssid: isAligned ? name.trimEnd() : name,
    bssid: bssid.toLowerCase(),
    rssi: +rssi,
    channel: +channel,
    security,
  };
}

export function parseScanTable(lines: readonly string[]): AccessPoint[] {
  return lines.flatMap((line) => parseScanRow(line) ?? []);
}

/** The strongest networks first, and no more than a module reports. */
export function scanTableLines(heard: readonly AccessPoint[]): string[] {
  const rows = heard
    .toSorted((first, second) => second.rssi - first.rssi)
    .slice(0, MAX_SCAN_RESULTS)
    .map((row) => `${printable(row.ssid)} ${row.bssid} ${row.rssi} ${row.channel} ${row.security}`);
  return [
    `scan found ${rows.length} APs`,
    'SSID BSSID RSSI CHAN SECURITY',
    `${'-'.repeat(48)} ---- ---- ---------`,
    ...rows,
    'EVT:WLAN STA SCAN_DONE',
  ];
}
