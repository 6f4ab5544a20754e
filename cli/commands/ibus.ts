import { type Command, Option } from 'commander';

import type { DecodeOptions } from '../ibus/decode.js';

export function define(command: Command): void {
  command
    .command('decode')
    .description('print the frames of a bus log: raw bytes, NavCoder, OpenBM, BlueBus or plain hex')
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
}
