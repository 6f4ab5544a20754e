import { writeFileSync } from 'node:fs';

import { Subject } from 'rxjs';

import type { EnableLinePort } from '../../machines/appliance/events.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import { fileFailure } from '../kernel/file-failure.js';

/** A GPIO pin behind a file in /sys. Unlike a GPIO descriptor, it keeps its level while we restart. */
export function enableLinePort(path: string): EnableLinePort {
  const events = new Subject<Notice>();
  return {
    events,
    commands: {
      'power.setEnableLine': ({ high }) => {
        try {
          // Never created: a wrong path must be an error, not a new file.
          writeFileSync(path, high ? '1\n' : '0\n', { flag: 'r+' });
        } catch (error) {
          events.next(notice('error', fileFailure('set the enable line', path, error).message));
        }
      },
    },
    close: () => events.complete(),
  };
}
