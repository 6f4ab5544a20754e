import { TimerService } from '../../actors/kernel/timer-service.js';
import { monotonicTime } from './monotonic-time.js';

let service: TimerService | undefined;

/** The process's timer service on real time. There is one, so there is one host timer at most. */
export function realClock(): TimerService {
  return (service ??= new TimerService(monotonicTime()));
}
