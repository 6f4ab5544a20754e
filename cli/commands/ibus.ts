import { type Command, Option } from 'commander';

import type { DecodeOptions } from '../ibus/decode.js';
import type { AdapterOptions } from '../ibus/live-bus.js';
import type { MonitorOptions } from '../ibus/monitor.js';

const PORT_OPTION = ['--port <path>', 'the serial device of the I-Bus adapter'] as const;

export function define(command: Command): void {
  command
    .command('decode')
    .description(
      'print the frames of a bus log: raw bytes, NavCoder, OpenBM, BlueBus, hex or decimal',
    )
    .argument('<file>', 'the log, or - for standard input')
    .option('--json', 'print one JSON object a line')
    .option('--summary', 'print only the counts')
    .addOption(
      new Option('--date-order <order>', 'how to read a date such as 03/04/2011').choices([
        'dmy',
        'mdy',
      ]),
    )
    .action(async (file: string, options: DecodeOptions) => {
      await (await import('../ibus/decode.js')).decode(file, options);
    });
  command
    .command('monitor')
    .description('print the frames on the bus as they pass, and send nothing')
    .requiredOption(...PORT_OPTION)
    .option('--json', 'print one JSON object a line')
    .action(async (options: MonitorOptions) => {
      await (await import('../ibus/monitor.js')).monitor(options);
    });
  command
    .command('send')
    .description('send one frame at the next gap, and check its echo')
    .argument('<hex...>', 'the frame, such as 68 03 18 01 72; the checksum may be left out')
    .requiredOption(...PORT_OPTION)
    .option('--cts', 'wait until CTS says that the bus is free')
    .action(async (words: string[], options: AdapterOptions) => {
      await (await import('../ibus/send.js')).send(words, options);
    });
}
