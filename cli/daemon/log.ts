import type { ActorSystem } from '../../actors/kernel/actor-system.js';
import { LOG_LEVELS } from '../../actors/kernel/config.js';
import type { Notice, NoticeLevel } from '../../machines/kernel/events.js';
import { printable } from '../../protocols/kernel/printable.js';

type Source = Pick<ActorSystem, 'bus' | 'clock'>;

function follow(system: Source, least: NoticeLevel, stream: NodeJS.WriteStream): void {
  system.bus.traffic.subscribe(({ event, source }) => {
    if (event.type !== 'system.notice') return;
    const { level, message } = event as Notice;
    if (LOG_LEVELS.indexOf(level) < LOG_LEVELS.indexOf(least)) return;
    const seconds = (system.clock.now() / 1000).toFixed(1).padStart(6);
    stream.write(`${seconds}s ${(source ?? 'daemon').padEnd(12)} ${printable(message)}\n`);
  });
}

export function logNotices(bridge: Source, least: NoticeLevel): void {
  follow(bridge, least, process.stderr);
}

export function narrate(world: Source, least: NoticeLevel): void {
  follow(world, least, process.stdout);
}
