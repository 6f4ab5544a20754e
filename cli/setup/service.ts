import type { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { INSTALLED_CONFIG } from '../daemon/load-config.js';

/** Only root may manage services, and only where systemd runs. */
export function mayManageSystem(files: HostFiles): boolean {
  return process.geteuid?.() === 0 && files.target('/run/systemd/system') !== undefined;
}

export function mayRestartBridge(files: HostFiles, configPath: string): boolean {
  return mayManageSystem(files) && files.isSame(configPath, files.locate(INSTALLED_CONFIG));
}

/** Longer than the unit's own limit for a start. */
export const RESTART_LIMIT_MS = 200_000;
