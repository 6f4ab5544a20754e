import { fstatSync } from 'node:fs';

import { LogLimiter } from '../../actors/appliance/pipeline/log-limiter.js';
import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import { LOG_LEVELS } from '../../actors/appliance/config.js';
import type { Notice, NoticeLevel } from '../../machines/kernel/events.js';
import { printable } from '../../protocols/kernel/printable.js';

type Source = Pick<ActorSystem, 'bus' | 'clock'>;

const SYSLOG_PRIORITY = { debug: 7, info: 6, warn: 4, error: 3 };
const PREFIX = { debug: '', info: '', warn: 'warning: ', error: 'error: ' };
const MAX_MESSAGE_LENGTH = 1_000;

/** The bridge's notices, on standard error. */
export function logNotices(bridge: Source, least: NoticeLevel): LogLimiter {
  const limiter = new LogLimiter();
  follow(bridge, least, process.stderr, least === 'debug' ? undefined : limiter);
  return limiter;
}

/** What the simulated parties do, on standard output. */
export function narrate(world: Source, least: NoticeLevel): void {
  follow(world, least, process.stdout);
}

function follow(
  system: Source,
  least: NoticeLevel,
  stream: NodeJS.WriteStream & { fd: number },
  limiter?: LogLimiter,
): void {
  const toJournal = isJournal(stream.fd);
  system.bus.traffic.subscribe(({ event, source = 'daemon' }) => {
    if (event.type !== 'system.notice') return;
    const line = event as Notice;
    if (LOG_LEVELS.indexOf(line.level) < LOG_LEVELS.indexOf(least)) return;
    const now = system.clock.now();
    for (const { level, message } of limiter?.admit(line, now) ?? [line]) {
      const who = printable(source.split(':', 1)[0] ?? source);
      const text = printable(message.slice(0, MAX_MESSAGE_LENGTH));
      // The journal adds the time itself, and reads the level from the prefix.
      stream.write(
        toJournal
          ? `<${SYSLOG_PRIORITY[level]}>${who}: ${text}\n`
          : `${(now / 1000).toFixed(1).padStart(6)}s  ${who.padEnd(12)}  ${PREFIX[level]}${text}\n`,
      );
    }
  });
}

/** The variable is inherited, so it counts only if it names this very stream. */
function isJournal(fd: number): boolean {
  if (!process.env.JOURNAL_STREAM) return false;
  const { dev, ino } = fstatSync(fd);
  return process.env.JOURNAL_STREAM === `${dev}:${ino}`;
}
