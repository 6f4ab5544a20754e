import { existsSync, readFileSync, renameSync, statSync } from 'node:fs';

import { codeOf } from '../../protocols/kernel/failure.js';
import {
  decodeState,
  type Sections,
  STATE_VERSION,
  type StateReading,
} from '../../protocols/kernel/state-format.js';
import { fileFailure } from './file-failure.js';

export const MAX_STATE_BYTES = 1024 * 1024;
const MAX_DAMAGED_FILES = 20;

/** Returns a section as the bridge may use it, or undefined if it is damaged. */
export type SectionCheck = (name: string, value: unknown) => unknown;

export interface LoadedState {
  sections: Sections;
  /** `repair`: the file was set aside, and what was sound in it must be written again. */
  writing: 'allowed' | 'repair' | 'barred';
  warning?: string;
}

const UNSAVED = 'It is left as it is, and changes last only while the bridge runs';

/** Never fails: at worst the bridge starts with its defaults and a warning. */
export function loadStateFile(path: string, check: SectionCheck): LoadedState {
  try {
    const reading = read(path);
    if (reading.kind === 'newer') {
      const cause = `${path} has format ${reading.version}, and this dashbridge reads ${STATE_VERSION}`;
      return {
        sections: {},
        writing: 'barred',
        warning: `${cause}. ${UNSAVED}; upgrade dashbridge.`,
      };
    }
    if (reading.kind === 'damaged') return setAside(path, reading.cause, {});

    const checked = Object.entries(reading.sections).map(
      ([name, value]) => [name, check(name, value)] as const,
    );
    const sections = Object.fromEntries(checked.filter(([, value]) => value !== undefined));
    const damaged = checked.filter(([, value]) => value === undefined).map(([name]) => `"${name}"`);
    if (damaged.length === 0) return { sections, writing: 'allowed' };
    return setAside(path, `${damaged.join(' and ')} cannot be read`, sections);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return { sections: {}, writing: 'allowed' };
    return {
      sections: {},
      writing: 'barred',
      warning: `${fileFailure('use', path, error).message}. ${UNSAVED}.`,
    };
  }
}

function read(path: string): StateReading {
  if (statSync(path).size <= MAX_STATE_BYTES) return decodeState(readFileSync(path));
  return { kind: 'damaged', cause: `it is over ${MAX_STATE_BYTES / 1024} KiB` };
}

function setAside(path: string, cause: string, sections: Sections): LoadedState {
  let number = 1;
  while (number < MAX_DAMAGED_FILES && existsSync(`${path}.damaged-${number}`)) number++;
  const aside = `${path}.damaged-${number}`;
  renameSync(path, aside);
  const warning = `${path} is damaged: ${cause}. It is kept as ${aside}, and defaults stand in for what was lost.`;
  return { sections, writing: 'repair', warning };
}
