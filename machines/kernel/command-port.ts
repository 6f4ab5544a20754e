import type { Port } from './port.js';

/** Runs the program that the config gives for this name. The words themselves never travel on the bus. */
export interface RunCommand {
  type: 'command.run';
  name: string;
}

export interface CommandEnded {
  type: 'command.ended';
  name: string;
  ok: boolean;
}

/** Its commands run one at a time, in order. It ignores a name that it was not given. */
export type CommandPort = Port<CommandEnded, RunCommand>;
