import type { Observable } from 'rxjs';
import type { EventObject } from 'xstate';

import type { Notice } from './events.js';

export type CommandHandlers<Command extends EventObject> = {
  readonly [Type in Command['type']]: (command: Command & { type: Type }) => void;
};

/**
 * The bridge's only contact with a world, real or simulated: events in, commands out, both plain
 * data. A command returns nothing; its outcome arrives as an event. That is what lets a recording
 * of the events stand in for the port.
 */
export interface Port<Input extends EventObject, Command extends EventObject> {
  readonly events: Observable<Input | Notice>;
  readonly commands: CommandHandlers<Command>;
  /** Releases every descriptor and child process. */
  close(): void | Promise<void>;
}
