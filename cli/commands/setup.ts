import { type Command, InvalidArgumentError } from 'commander';

import { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import { INSTALLED_CONFIG } from '../daemon/load-config.js';
import { configPath } from '../doctor/config-path.js';
import { type NamedDevices, settingsFor } from '../setup/devices.js';

interface Flags extends NamedDevices {
  yes?: true;
  config?: string;
}

function someText(value: string): string {
  if (value.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return value;
}

export function define(command: Command): void {
  command
    .option('--yes', 'ask nothing, and set just what the other flags name')
    .option('--config <file>', `the config to change (default: ${INSTALLED_CONFIG})`, someText)
    .option('--port <path>', 'the serial device of the I-Bus adapter', someText)
    .option('--speaker <device>', 'the ALSA device that is wired to the car', someText)
    .option('--microphone <device>', 'the ALSA device that the microphone is on', someText)
    .action(setup);
}

async function setup(flags: Flags): Promise<void> {
  if (!flags.yes && !(process.stdin.isTTY && process.stdout.isTTY)) {
    throw new UsageError(
      'Setup needs a terminal for its questions; without one, give --yes with --port, --speaker or --microphone',
    );
  }
  const files = new HostFiles();
  const path = configPath(files, flags.config, 'change');
  if (flags.yes)
    return (await import('../setup/unattended.js')).setUnattended(files, path, settingsFor(flags));
  return (await import('../setup/dialogue.js')).holdDialogue(files, path, flags);
}
