import { looselyNamedDevice } from '../../io/appliance/adapters.js';
import type { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { editConfig } from '../../io/appliance/setup/config-edit.js';
import { runTool } from '../../io/appliance/tool.js';
import { type Setting, tomlString } from '../../protocols/appliance/toml-edit.js';
import { printable } from '../../protocols/kernel/printable.js';
import { print, warn } from '../terminal/output.js';
import { mayRestartBridge, RESTART_LIMIT_MS } from './service.js';

/** Sets these keys and nothing else. The devices need not be plugged in yet. */
export async function setUnattended(
  files: HostFiles,
  path: string,
  settings: Setting[],
): Promise<void> {
  const { changed, save } = editConfig(path, settings);
  if (settings.length === 0)
    return warn('Nothing is named, so nothing has changed; give --port, --speaker or --microphone');
  await save();
  for (const { table, key, value } of changed)
    await print(`${table}.${key} = ${tomlString(value)}\n`);
  if (changed.length === 0) return print(`${printable(path)} has these values already\n`);

  const port = changed.find(({ key }) => key === 'port')?.value;
  const stablePath = port && looselyNamedDevice(files, port)?.stablePath;
  if (stablePath)
    warn(`A second USB serial device can take ${port}; this one is always ${stablePath}`);

  if (!mayRestartBridge(files, path))
    return print(`Saved ${printable(path)}; the bridge reads it at its next start\n`);
  const restart = await runTool('systemctl', ['try-restart', 'dashbridge.service'], {
    limitMs: RESTART_LIMIT_MS,
  });
  if (!restart.ok) warn(`The service did not restart: ${restart.cause}`);
  await print(`Saved ${printable(path)}\n`);
}
