import type { CommandEnded, RunCommand } from '../machines/kernel/command-port.js';
import type { KernelEvent, Save, Stored } from '../machines/kernel/events.js';
import type { SubsystemEvent } from './declarations.generated.js';
import type { SavedState } from './saved-state.js';

/** Every event on the bridge's bus. */
export type BridgeEvent =
  KernelEvent | Stored<SavedState> | Save<SavedState> | RunCommand | CommandEnded | SubsystemEvent;
