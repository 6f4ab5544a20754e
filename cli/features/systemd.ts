import { SoftwareTimer } from '../../actors/kernel/software-timer.js';
import { connectServiceManager } from '../../io/appliance/systemd-notify.js';
import type { Daemon } from '../daemon/daemon.js';

/** One late beat is forgiven. */
const BEATS_PER_WATCHDOG_PERIOD = 3;

export function start({ bridge, onStop }: Daemon): void {
  const systemd = connectServiceManager(process.env.NOTIFY_SOCKET ?? '');
  onStop(() => systemd.close());
  systemd.notify('READY=1');
  bridge.bus.register('system.stopping', () => systemd.notify('STOPPING=1'));

  const periodMs = Number(process.env.WATCHDOG_USEC) / 1000 / BEATS_PER_WATCHDOG_PERIOD;
  if (!(periodMs > 0)) return;
  // On the machines' own clock: if their timers stop, so does the beat.
  const beat = new SoftwareTimer(bridge.clock, { periodMs, periodic: true }, () =>
    systemd.notify('WATCHDOG=1'),
  );
  beat.start();
  onStop(() => beat.stop());
}
