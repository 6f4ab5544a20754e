import type { VideoStatus } from './events.js';

export function isOpen(status: VideoStatus): boolean {
  return status !== 'none' && status !== 'closed';
}

/** A file is in hand: it can be paused, sought in and stopped. */
export function isActive(status: VideoStatus): boolean {
  return status === 'playing' || status === 'paused';
}
