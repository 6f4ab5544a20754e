import { powerSubsystem } from '../../actors/appliance/subsystem.js';
import { enableLinePort } from '../../io/appliance/enable-line.js';
import { commandPort } from '../../io/kernel/command-port.js';
import { SLEEP_COMMAND } from '../../machines/appliance/power.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config, simulated }: Daemon): void {
  const { enable_line, sleep_command } = config.power;
  // A simulated car that falls asleep must not switch off a real computer.
  if (!simulated || config.ibus.port !== undefined) {
    if (enable_line) bridge.connect('enableLine', enableLinePort(enable_line));
    bridge.connect('sleepCommand', commandPort(bridge.clock, { [SLEEP_COMMAND]: sleep_command }));
  }
  bridge.add(powerSubsystem(config));
}
