import { Command, CommanderError } from 'commander';

import manifest from '../package.json' with { type: 'json' };
import { codeOf } from '../protocols/kernel/failure.js';
import { EXIT_USAGE, exitWith, interrupted } from './terminal/exit.js';

interface CommandModule {
  /** Adds the arguments, options, subcommands and action. */
  define(command: Command): void;
}

const COMMANDS: Record<string, [summary: string, load: () => Promise<CommandModule>]> = {
  setup: [
    'choose the adapter and the sound card, and prepare this Pi',
    () => import('./commands/setup.js'),
  ],
  run: ['run the bridge', () => import('./commands/run.js')],
  ibus: ['decode, watch and send I-Bus frames', () => import('./commands/ibus.js')],
  replay: ['run a recording or bus log through the machines', () => import('./commands/replay.js')],
  machines: ['list the statecharts, or draw one', () => import('./commands/machines.js')],
  wifi: ['learn what a receiver does with a capture', () => import('./commands/wifi.js')],
  module: ['drive or simulate the Wi-Fi module', () => import('./commands/module.js')],
  video: ['describe and play videos', () => import('./commands/video.js')],
  doctor: ['check this machine and the wiring', () => import('./commands/doctor.js')],
};

async function main(words: string[]): Promise<void> {
  const program = new Command('dashbridge')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) =>
        write(
          `${text
            .replace(/^error/, 'dashbridge')
            .trim()
            .replaceAll('\n', ' ')}\n`,
        ),
    });
  const chosen = words[0] === 'help' ? words[1] : words[0];
  // Loading takes seconds on a Pi, and a stop during it must be clean too.
  if (words[0] === 'run') void interrupted();
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === chosen) (await load()).define(command);
  }
  await program.parseAsync(words, { from: 'user' });
}

// The reader has all that it wanted, as with `| head`.
process.stdout.on('error', (error) =>
  codeOf(error) === 'EPIPE' ? process.exit(0) : exitWith(error),
);
// A log that cannot be written, as on a full disk, is no reason to stop the work.
process.stderr.on('error', () => undefined);
process.on('uncaughtException', exitWith);

main(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  else exitWith(error);
});
