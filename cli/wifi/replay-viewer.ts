import { basename } from 'node:path';

import { ActorSystem } from '../../actors/kernel/actor-system.js';
import { ReceiveWatch } from '../../actors/wifi/pipeline/receive-watch.js';
import type { Tally } from '../../actors/wifi/pipeline/tally.js';
import { startInspector } from '../../io/inspector/server.js';
import { realClock } from '../../io/kernel/real-clock.js';
import type { ReplayOptions } from '../../sim/wifi/capture-replay.js';
import { exitWith } from '../terminal/exit.js';

const VIEW_LIMITS = { maxSteps: 1000, maxPoints: 2000, keepsStart: true };
const REFRESH_MS = 250;

/** Shows a replay's actors and reorder windows in the inspector. */
export class ReplayViewer {
  readonly hooks: Pick<ReplayOptions, 'show' | 'watchWindow'>;
  readonly #system = new ActorSystem(realClock());
  readonly #watch: ReceiveWatch;
  #close: (() => Promise<void>) | undefined;
  #isRefreshDue = false;

  constructor(private readonly listen: string) {
    const show: ReplayOptions['show'] = (id, ref) => this.#system.show(id, ref, 'wifi');
    this.#watch = new ReceiveWatch(this.#system.spawner('wifi', exitWith), VIEW_LIMITS);
    this.hooks = { show, watchWindow: this.#watch.add };
  }

  async start(path: string): Promise<void> {
    const inspector = await startInspector({
      listen: this.listen,
      title: `Wi-Fi replay of ${path === '-' ? 'standard input' : basename(path)}`,
      systems: { wifi: this.#system },
    });
    this.#close = () => inspector.close();
    process.stderr.write(`The inspector is at ${inspector.url} until you press Ctrl-C\n`);
  }

  update(tally: Tally): void {
    if (this.#isRefreshDue) return;
    this.#isRefreshDue = true;
    realClock().setTimeout(() => {
      this.#isRefreshDue = false;
      this.#watch.publish(tally);
    }, REFRESH_MS);
  }

  async stayOpen(tally: Tally, until: Promise<void>): Promise<void> {
    this.#watch.publish(tally);
    await until;
    await this.#close?.();
  }
}
