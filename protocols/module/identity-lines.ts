import { firstMatch } from './first-match.js';

/** The module's firmware and chip. */
export interface ModuleVersion {
  /** When the firmware was compiled. */
  firmware: string;
  chipId: string;
  soc: string;
}

/** The module's own addresses. */
export interface MacAddresses {
  base: string;
  station: string;
  hotspot: string;
}

/** The queries whose answers can be told from every other, and that change nothing. */
export type Probe = 'VERSION' | 'WLMAC';

export function probeAnsweredBy(line: string): Probe | undefined {
  if (/^EVT: ?version:/.test(line)) return 'VERSION';
  return line.startsWith('base mac:') ? 'WLMAC' : undefined;
}

export function parseVersion(lines: readonly string[]): ModuleVersion | undefined {
  const [firmware, chipId, soc] = ['version', 'chip id', 'soc'].map((label) =>
    firstMatch(lines, new RegExp(`^EVT: ?${label}:(.*)`))?.[0]?.trim(),
  );
  return firmware && chipId && soc ? { firmware, chipId, soc } : undefined;
}

export function versionLines({ firmware, chipId, soc }: ModuleVersion): string[] {
  return [`EVT:version:${firmware}`, `EVT:chip id:${chipId}`, `EVT:soc: ${soc}`];
}

export function parseMacAddresses(lines: readonly string[]): MacAddresses | undefined {
  const [base, station, hotspot] = ['base', 'sta', 'ap'].map(
    (label) => firstMatch(lines, new RegExp(String.raw`^${label} mac: *([\da-f:]{17})`, 'i'))?.[0],
  );
  return base && station && hotspot ? { base, station, hotspot } : undefined;
}

/** The hotspot's address differs from the base in its last bit. */
export function hotspotMac(base: string): string {
  return base.slice(0, -1) + (parseInt(base.slice(-1), 16) ^ 1).toString(16);
}

export function macLines(base: string): string[] {
  return [`base mac: ${base}`, `sta mac: ${base}`, `ap mac: ${hotspotMac(base)}`];
}

export function macSetLines(base: string): string[] {
  return [`set base mac: ${base}`];
}
