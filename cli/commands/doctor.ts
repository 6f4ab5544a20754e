import type { Command } from 'commander';

import type { Config } from '../../actors/config.js';
import { checkBus } from '../../io/appliance/doctor/bus-probe.js';
import { type Finding, verdicts } from '../../io/appliance/doctor/finding.js';
import { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { checkNode, checkProgram, checkStateFolder } from '../../io/appliance/doctor/software.js';
import { checkAlsaDevice, checkSoundServers } from '../../io/appliance/doctor/sound.js';
import { checkUart, describeSerialDevices } from '../../io/appliance/doctor/uart.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { openAdapter } from '../../io/ibus/adapter-port.js';
import { printable } from '../../protocols/kernel/printable.js';
import {
  INSTALLED_CONFIG,
  installedConfig,
  loadConfig,
  usualStateDir,
} from '../daemon/load-config.js';
import { EXIT_FAILED } from '../terminal/exit.js';
import { numberFrom } from '../terminal/numbers.js';
import { print } from '../terminal/output.js';

interface Flags {
  config?: string;
  port?: string;
  seconds: number;
  json?: true;
}

export function define(command: Command): void {
  command
    .option('--config <file>', `the config to check against (default: ${INSTALLED_CONFIG})`)
    .option('--port <path>', 'the serial device of the I-Bus adapter')
    .option('--seconds <n>', 'how long to listen for the car', numberFrom(0.1, 600), 10)
    .option('--json', 'one object a line, with check, status, detail and remedy')
    .action(doctor);
}

async function doctor(flags: Flags): Promise<void> {
  const config = await loadConfig(flags.config ?? installedConfig(), {
    ibus: { port: flags.port },
  });
  for await (const finding of examine(config, flags.seconds * 1000)) {
    if (finding.status === 'fault') process.exitCode = EXIT_FAILED;
    await print(`${flags.json ? JSON.stringify(finding) : describe(finding)}\n`);
  }
}

async function* examine(config: Config, listenMs: number): AsyncGenerator<Finding> {
  const files = new HostFiles();
  yield checkNode(process.versions.node);
  yield checkStateFolder(config.daemon.state_dir ?? usualStateDir());

  if ((config.bluetooth.phone ?? 'bluez') === 'bluez') {
    const { checkBluetooth } = await import('../../io/appliance/doctor/bluetooth.js');
    yield* await checkBluetooth(realClock(), files, config.bluetooth);
    yield checkProgram('aplay', 'calls', 'alsa-utils');
    yield checkSoundServers(files);
    yield checkAlsaDevice(files, 'playback', config.bluetooth.alsa_device);
    yield checkAlsaDevice(files, 'capture', config.telephone.microphone);
  }
  yield checkProgram('mpv', 'video', 'mpv');
  yield checkProgram('ffprobe', 'video', 'ffmpeg');

  const path = config.ibus.port;
  if (path === undefined) {
    const found = (await describeSerialDevices(files)).join(', ') || 'none; plug the adapter in';
    yield verdicts('Serial port').fault(
      'no adapter is named',
      `Give --port or set ibus.port. Serial devices here: ${found}.`,
    );
    return;
  }
  yield* checkUart(files, path);
  yield* await checkBus(
    realClock(),
    await openAdapter(path, []),
    path,
    listenMs,
    config.settings.hands_free,
  );
}

function describe(finding: Finding): string {
  const row = (status: string, check: string, text: string): string =>
    `${status.padEnd(9)}${check.padEnd(20)}${printable(text)}`;
  const line = row(
    finding.status === 'fault' ? 'FAULT' : finding.status,
    finding.check,
    finding.detail,
  );
  return 'remedy' in finding ? `${line}\n${row('', '', `→ ${finding.remedy}`)}` : line;
}
