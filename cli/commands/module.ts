import { type Command, Option } from 'commander';

import { USUAL_BAUD_RATE } from '../../actors/module/config.js';
import type { AtFlags } from '../module/at.js';
import type { ServeFlags } from '../module/serve.js';
import type { ConnectFlags, QueryFlags } from '../module/station.js';
import { numberFrom, wholeNumberFrom } from '../terminal/numbers.js';

function baudOption(): Option {
  return new Option('--baud <rate>', 'the speed of the serial device')
    .argParser(wholeNumberFrom(1_200, 4_000_000))
    .default(USUAL_BAUD_RATE);
}

function allowOption(): Option {
  return new Option(
    '--allow <host>',
    'let the simulated module reach more than loopback: an address, a range, a name or "any"; repeatable',
  ).argParser((host, earlier: string[] | undefined) => [...(earlier ?? []), host]);
}

function hostCommand(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .addOption(new Option('--port <path>', "the module's serial device").conflicts('sim'))
    .addOption(baudOption())
    .option('--sim', 'use a simulated module, new for each run')
    .option('--verbose', 'tell on standard error what the simulated module does');
}

export function define(command: Command): void {
  const seconds = numberFrom(0.001, 86_400);
  hostCommand(command, 'at', 'send AT commands, and print what the module says')
    .argument(
      '<command...>',
      'such as AT+VERSION; the word after a command with a data phase is its data',
    )
    .addOption(allowOption().conflicts('port'))
    .option(
      '--timeout <seconds>',
      'how long to wait for each result (default: by command)',
      seconds,
    )
    .option(
      '--wait <seconds>',
      'keep printing events for this long after the last command',
      seconds,
    )
    .action(async (words: string[], flags: AtFlags) => {
      await (await import('../module/at.js')).at(words, flags);
    });
  hostCommand(command, 'scan', 'list the networks in range')
    .argument('[ssid]', 'list only this network')
    .option('--json', 'print a JSON array')
    .action(async (ssid: string | undefined, flags: QueryFlags) => {
      await (await import('../module/station.js')).scan(ssid, flags);
    });
  hostCommand(command, 'connect', 'join a network, and print the address')
    .argument('<ssid>')
    .argument('[password]', 'none for an open network')
    .option(
      '--password-stdin',
      'read the password from standard input, out of sight of other users',
    )
    .option('--json', 'print a JSON object')
    .action(async (ssid: string, password: string | undefined, flags: ConnectFlags) => {
      await (await import('../module/station.js')).connect(ssid, password, flags);
    });
  hostCommand(command, 'status', 'describe the module, its station and its hotspot')
    .option('--json', 'print a JSON object')
    .action(async (flags: QueryFlags) => {
      await (await import('../module/station.js')).status(flags);
    });
  command
    .command('serve')
    .description('be a simulated module on a serial device, until interrupted')
    .requiredOption('--port <path>', 'the serial device, such as one end of a socat pair')
    .addOption(baudOption())
    .addOption(allowOption())
    .option('--listen <host:port>', 'show its machines in the inspector')
    .action(async (flags: ServeFlags) => {
      await (await import('../module/serve.js')).serve(flags);
    });
}
