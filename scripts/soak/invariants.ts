// What must always hold, checked against the wire and the state of the simulated parties.
import { Subject } from 'rxjs';

import { MUTE } from '../../machines/car/telephone/radio-mute.js';
import { BYTE_MS } from '../../machines/ibus/timing.js';
import type { CommandEnded, RunCommand } from '../../machines/kernel/command-port.js';
import { Address } from '../../protocols/ibus/address.js';
import { isAllowedFrame } from '../../protocols/ibus/jobs/allow-list.js';
import { fromHex } from '../../protocols/kernel/hex.js';
import { EQUIPMENT } from '../../sim/car/vehicle/equipment.js';
import type { BusFrame } from '../../sim/ibus/modules-port.js';
import type { SimulatedBridge } from '../../sim/simulated-bridge.js';
import { TitleInvariant } from './title-invariant.js';

const ANSWER_MS = 100;
/** A fault this shortly before a request may still be costing retries. */
const AFTER_FAULT_MS = 500;
/** The bus is free if other modules use no more of the time allowed than this. */
const FREE_BUS_MS = 25;
/** A frame that was on its way when the key turned may still arrive. */
const IN_FLIGHT_MS = 100;
/** Follow-home and welcome lights are the last that may speak after the driver has left. */
const LIGHTS_AFTER_LEAVING_MS = 3 * 60_000;
const CALL_CLEARS_MS = 60_000;

export class Invariants {
  readonly counts = { frames: 0, answersTimed: 0, jobs: 0, calls: 0, forcedCrashes: 0 };
  readonly titles: TitleInvariant;
  slowestAnswerMs = 0;

  #lastFaultAt = -Infinity;
  #adapterIsOpen = true;
  #lastDriverActionAt = 0;
  #keyIsOut = true;
  #knownParkedSince = Infinity;
  #callsAgreedAt = 0;
  #isMuted = false;
  #checkedUpTo = -1;

  constructor(private readonly run: SimulatedBridge) {
    const { bridge, clock } = run;
    this.titles = new TitleInvariant(run);
    const ended = new Subject<CommandEnded>();
    bridge.connect<CommandEnded, RunCommand>('muteWire', {
      events: ended,
      commands: {
        'command.run': ({ name }) => {
          this.#isMuted = name === MUTE;
          ended.next({ type: 'command.ended', name, ok: true });
        },
      },
      close: () => undefined,
    });
    bridge.bus.stream('serial.opened', 'serial.closed').subscribe(({ type }) => {
      this.#adapterIsOpen = type === 'serial.opened';
      this.noteFault();
    });
    bridge.bus.register('ibus.traffic', ({ kind }) => {
      // The bridge's own collisions cost time, but it misses no frame through them.
      if (kind === 'collided') this.#lastFaultAt = clock.now();
    });
    bridge.bus.register('car.ignition', ({ position }) => {
      this.#knownParkedSince = position === 'off' ? clock.now() : Infinity;
    });
    bridge.bus.register(
      'telephone.engaged',
      ({ engaged }) => (this.counts.calls += Number(engaged)),
    );
    bridge.inputs.subscribe(({ input }) => {
      if (input.kind !== 'crash') return;
      this.counts.forcedCrashes++;
      // What a transceiver had half read or not yet sent dies with it. The radio asks again.
      if (bridge.actor(input.actor)?.parent === 'ibus') this.noteFault();
    });
  }

  noteFault(): void {
    this.#lastFaultAt = this.run.clock.now();
    this.titles.excuse();
  }

  noteDriver(keyIsOut: boolean): void {
    this.#lastDriverActionAt = this.run.clock.now();
    this.#keyIsOut = keyIsOut;
  }

  /** Throws at the first invariant that fails. Call it at least once a second of simulated time. */
  check(): void {
    this.#checkFrames();
    this.#checkCar();
    this.#checkCalls();
    if (!this.#adapterIsOpen) this.titles.excuse();
    this.titles.check();
    for (const system of [this.run.bridge, this.run.world]) {
      const { crashes, listenerErrors, droppedEvents } = system.counters;
      const expected = system === this.run.bridge ? this.counts.forcedCrashes : 0;
      if (crashes === expected && !listenerErrors && !droppedEvents) continue;
      const errors = system
        .actors()
        .filter(({ lastError }) => lastError && lastError !== 'crash forced');
      throw new Error(
        `An actor failed: ${errors.map(({ id, lastError }) => `${id}: ${lastError ?? ''}`).join('; ')}`,
      );
    }
  }

  #checkFrames(): void {
    const { frames } = this.run.car.bus;
    const complete = this.run.clock.now() - ANSWER_MS;
    for (let index = frames.findLastIndex(({ time }) => time <= this.#checkedUpTo) + 1; ; index++) {
      const frame = frames[index];
      if (!frame || frame.time > complete) break;
      this.counts.frames++;
      const near = frames.slice(Math.max(index - 16, 0), index + 16);
      if (frame.from === 'car') this.#checkRequest(frame, near);
      else this.#checkOwnFrame(frame, near);
    }
    this.#checkedUpTo = complete;
  }

  #checkRequest({ time, hex, message }: BusFrame, near: BusFrame[]): void {
    const wanted =
      message.type === 'ping' ? 'pong' : message.type === 'changerRequest' && 'changerStatus';
    if (
      !wanted ||
      message.dst !== Address.CDC ||
      !this.#adapterIsOpen ||
      this.#lastFaultAt > time - AFTER_FAULT_MS
    )
      return;
    const after = near.filter((frame) => frame.time > time && frame.time <= time + ANSWER_MS);
    const answer = after.find(
      (frame) => frame.message.type === wanted && frame.message.src === Address.CDC,
    );
    const others = after.filter(
      (frame) => frame.from === 'car' && frame.time < (answer?.time ?? Infinity),
    );
    if (others.reduce((sum, frame) => sum + fromHex(frame.hex).length * BYTE_MS, 0) > FREE_BUS_MS)
      return;
    if (!answer) throw new Error(`${hex} at ${time} ms was not answered within ${ANSWER_MS} ms`);
    this.counts.answersTimed++;
    this.slowestAnswerMs = Math.max(this.slowestAnswerMs, answer.time - time);
  }

  #checkOwnFrame({ time, hex, message }: BusFrame, near: BusFrame[]): void {
    const isJob = message.src === Address.DIA;
    this.counts.jobs += Number(isJob);
    if (!isAllowedFrame(fromHex(hex), this.run.bridge.latest('vehicle.modules')?.modules))
      throw new Error(`${hex} is not on the allow-list`);

    const wasAsked = near.some(
      (frame) =>
        frame.from === 'car' &&
        frame.message.dst === message.src &&
        frame.time < time &&
        frame.time > time - AFTER_FAULT_MS,
    );
    if (wasAsked || !this.#keyIsOut) return;
    // An adapter that was away has to ask once whether the key is still out.
    if (
      message.type === 'ignitionRequest' &&
      this.#lastFaultAt > this.#lastDriverActionAt - LIGHTS_AFTER_LEAVING_MS
    )
      return;
    const isLate = time > this.#lastDriverActionAt + LIGHTS_AFTER_LEAVING_MS;
    if (isLate || (!isJob && time > this.#knownParkedSince + IN_FLIGHT_MS)) {
      throw new Error(`${hex} (${message.type}) was sent unasked at ${time} ms, with the key out`);
    }
  }

  #checkCar(): void {
    if (!EQUIPMENT[this.run.config.sim.car]) return;
    const { lights, doors } = this.run.car;
    if (lights.dead || doors.openWindows.length > 0)
      throw new Error('A job for another variant reached the car');
  }

  #checkCalls(): void {
    const { phone, clock, bridge } = this.run;
    const hasCall = phone.isConnected && (phone.calls.phase !== 'idle' || phone.calls.hasAssistant);
    const isEngaged = bridge.latest('telephone.engaged')?.engaged ?? false;
    if (hasCall || !(isEngaged || this.#isMuted)) this.#callsAgreedAt = clock.now();
    if (clock.now() - this.#callsAgreedAt < CALL_CLEARS_MS) return;
    throw new Error(
      `A minute after the last call, ${isEngaged ? 'it is still shown' : 'the radio is still muted'}`,
    );
  }
}
