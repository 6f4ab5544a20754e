// While the driver is looking at the changer, the radio's own "CD 1-01" must not stay on the display.
import { simRadioOutputMachine } from '../../sim/car/radio-output.js';
import { CAR_MODELS, hasMonitor } from '../../sim/car/models.js';
import { Address } from '../../protocols/ibus/address.js';
import type { SimulatedBridge } from '../../sim/simulated-bridge.js';

/** Longer than a radio's tone page, and than the bridge leaves the line alone after it. */
const TITLE_RETURNS_MS = 20_000;
const MID_RADIO_PAGES = [0xb2, 0xb3];

export class TitleInvariant {
  /** How often the bridge's text has taken the place of the radio's. */
  returns = 0;

  #missingSince: number | undefined;
  #mayHaveMissedFrames = false;
  #isMidOnRadioPage = true;

  constructor(private readonly run: SimulatedBridge) {
    run.bridge.bus.register('ibus.changerRequest', ({ dst, request }) => {
      if (dst === Address.CDC && request === 'play') this.#mayHaveMissedFrames = false;
    });
    run.world.bus.stream('ibus.midMode').subscribe((event) => {
      this.#isMidOnRadioPage = MID_RADIO_PAGES.includes(Number(Reflect.get(event, 'page')));
    });
  }

  /** Until the next play request, which must put everything right. */
  excuse(): void {
    this.#mayHaveMissedFrames = true;
  }

  check(): void {
    const now = this.run.clock.now();
    const isDue = this.#isChangerInView();
    if (isDue && !this.#showsBridge() && !this.#mayHaveMissedFrames) this.#missingSince ??= now;
    else {
      if (isDue && this.#missingSince !== undefined && this.#showsBridge()) this.returns++;
      this.#missingSince = undefined;
    }
    if (now - (this.#missingSince ?? now) > TITLE_RETURNS_MS)
      throw new Error(`The titles have not returned in ${TITLE_RETURNS_MS / 1_000} s`);
  }

  #isChangerInView(): boolean {
    const { car, world, config } = this.run;
    const output = world.snapshot('simRadioOutput', simRadioOutputMachine);
    if (car.radio.source !== 'changer' || !output.matches({ on: { page: 'source' } })) return false;
    if (!hasMonitor(CAR_MODELS[config.sim.car].display)) return this.#isMidOnRadioPage;
    return car.monitor.page === 'audio' && car.monitor.source === 'gt';
  }

  #showsBridge(): boolean {
    const { car, config } = this.run;
    return hasMonitor(CAR_MODELS[config.sim.car].display)
      ? car.monitor.title === 'Bluetooth'
      : !/^CD \d-\d\d/.test(car.radio.display);
  }
}
