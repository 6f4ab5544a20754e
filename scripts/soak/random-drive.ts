import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { messageOf } from '../../protocols/kernel/failure.js';
import { CAR_MODELS } from '../../sim/car/models.js';
import { startRecording } from '../../io/recording/recordings.js';
import { type SimulatedBridge, simulatedBridge } from '../../sim/simulated-bridge.js';
import { type RandomChoices, randomChoices } from './random-choices.js';
import { driverActions, faults, phoneActions } from './actions.js';
import { Invariants } from './invariants.js';

const MINUTE = 60_000;
const CARS = Object.keys(CAR_MODELS) as (keyof typeof CAR_MODELS)[];

/** One car and phone, driven and parked at random. The seed decides everything, the car included. */
export class RandomDrive {
  readonly run: SimulatedBridge;
  readonly invariants: Invariants;
  readonly #choices: RandomChoices;
  readonly #actions: (() => void)[][];
  readonly #recording: ReturnType<typeof startRecording>;

  constructor(readonly seed: number) {
    const { chance, pick } = (this.#choices = randomChoices(seed));
    const comfort = {
      indicator_flashes: 3,
      lock_at_kmh: 20,
      unlock_at_key_off: true,
      welcome_lights: true,
      follow_home_lights: true,
      parking_lamps: chance(0.5),
    };
    const settings = {
      quiet_reverse: true,
      gps_clock: true,
      cluster_titles: chance(0.5),
      ...(chance(0.7) && comfort),
    };
    const telephone = { mute_command: ['mute'], unmute_command: ['unmute'] };
    this.run = simulatedBridge({
      seed,
      car: CARS[seed % CARS.length],
      config: { settings, telephone },
    });
    this.run.phone.calls.setUp({ flavour: pick(['iphone', 'android']) });
    this.invariants = new Invariants(this.run);
    this.#recording = startRecording(this.run);
    this.#actions = [
      driverActions(this.run, this.#choices),
      phoneActions(this.run, this.#choices),
      faults(this.run, this.#choices, this.invariants),
    ];
  }

  /** Makes whole trips until the clock has passed the time. A failure names the seed and a recording. */
  until(time: number): void {
    try {
      while (this.run.clock.now() < time) this.#trip();
    } catch (error) {
      const path = join(tmpdir(), `dashbridge-seed-${this.seed}.jsonl`);
      writeFileSync(path, this.#recording.save());
      const where = `seed ${this.seed} (${this.run.config.sim.car}), ${Math.round(this.run.clock.now())} ms in`;
      throw new Error(`${messageOf(error)}\nWith ${where}. To see it: dashbridge replay ${path}`, {
        cause: error,
      });
    }
  }

  #trip(): void {
    const { car, clock, phone } = this.run;
    const { pick, span, chance } = this.#choices;
    const [driver = [], onPhone = [], fault = []] = this.#actions;
    const handle = (action: () => void, keyIsOut: boolean): void => {
      this.invariants.noteDriver(keyIsOut);
      action();
      this.#pass(span(50, 5_000));
    };

    handle(() => car.remote('unlock'), true);
    phone.return();
    if (chance(0.3)) {
      // A late start: the radio hears no changer until the Pi has booted.
      car.bus.adapter.unplug();
      clock.setTimeout(() => car.bus.adapter.plugIn(), span(5_000, 40_000));
    }
    for (const position of ['accessory', 'on', 'cranking', 'on'] as const)
      handle(() => car.ignition(position), false);
    if (chance(0.7)) handle(() => car.radio.select('changer'), false);
    else this.#pass(span(5_000, MINUTE));
    for (const end = clock.now() + span(MINUTE / 4, 20 * MINUTE); clock.now() < end;) {
      pick(pick([driver, driver, driver, onPhone, onPhone, fault]))();
      this.#pass(span(20, 30_000));
    }
    handle(() => car.ignition('off'), true);
    if (chance(0.2)) {
      handle(() => car.radio.press('power'), false);
      this.#pass(span(5_000, 3 * MINUTE));
      handle(() => car.radio.press('power'), true);
    }
    for (const action of [
      () => car.doors.open(),
      () => car.doors.close(),
      () => car.remote('lock'),
    ])
      handle(action, true);

    // A parked car still meets ringing phones and crashing actors.
    for (const end = clock.now() + span(MINUTE / 4, 90 * MINUTE); clock.now() < end;) {
      this.#pass(span(1_000, 10 * MINUTE));
      pick(chance(0.8) ? onPhone : fault)();
    }
  }

  #pass(milliseconds: number): void {
    for (let left = milliseconds; left > 0; left -= 1_000) {
      this.run.clock.advance(Math.min(left, 1_000));
      this.invariants.check();
    }
  }
}
