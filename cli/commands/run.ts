import { dirname } from 'node:path';

import { type Command, Option } from 'commander';

import { LOG_LEVELS } from '../../actors/appliance/config.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import { INSTALLED_CONFIG, installedConfig, loadConfig } from '../daemon/load-config.js';
import { runDaemon } from '../daemon/run-daemon.js';

interface Flags {
  sim?: true;
  port?: string;
  phone?: string;
  listen?: string;
  config?: string;
  stateDir?: string;
  car?: string;
  demo: boolean;
  record?: string;
  stately?: string | true;
  logLevel?: string;
}

export function define(command: Command): void {
  command
    .option('--sim', 'simulate everything that no other flag names')
    .option('--port <path>', 'the serial device of the I-Bus adapter')
    .addOption(new Option('--phone <kind>', 'the Bluetooth side').choices(['bluez', 'sim', 'none']))
    .option('--listen <host:port|off>', 'where the inspector listens (default: 127.0.0.1:8731)')
    .option('--config <file>', `a TOML file, which flags override (default: ${INSTALLED_CONFIG})`)
    .option('--state-dir <dir>', 'where settings, state and recordings are kept')
    .option('--car <name>', 'the simulated car (default: e46-cd53)')
    .option('--no-demo', 'leave the simulated car parked, with nobody at the wheel')
    .option('--record <file>', 'record every input, for "dashbridge replay"')
    .option('--stately [host:port]', 'relay inspection events to a Stately inspector')
    .addOption(new Option('--log-level <level>', 'the least that is logged').choices(LOG_LEVELS))
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const path = flags.config ?? (flags.sim ? undefined : installedConfig());
  const config = await loadConfig(path, {
    daemon: { state_dir: flags.stateDir, log_level: flags.logLevel },
    ibus: { port: flags.port },
    bluetooth: { phone: flags.phone },
    http: { listen: flags.listen, stately: flags.stately },
    sim: { car: flags.car, demo: flags.demo ? undefined : false },
    ...(flags.record !== undefined && { recorder: { file: flags.record } }),
  });
  if (!flags.sim && config.ibus.port === undefined) {
    throw new UsageError(
      'No I-Bus adapter is named: give --port PATH or set ibus.port, or try --sim',
    );
  }
  await runDaemon({ config, configFolder: dirname(path ?? '.'), simulated: flags.sim ?? false });
  // Whatever a port failed to close in time must not hold up the exit.
  process.exit(0);
}
