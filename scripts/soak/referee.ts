// The promises of the bridge, judged by what is on the wire and what the simulated parties feel.
import { Subject } from 'rxjs';

import { MUTE } from '../../machines/car/telephone/radio-mute.js';
import { BYTE_MS } from '../../machines/ibus/timing.js';
import type { CommandEnded, RunCommand } from '../../machines/kernel/command-port.js';
import { Address } from '../../protocols/ibus/address.js';
import { isAllowedFrame } from '../../protocols/ibus/jobs/allow-list.js';
import { fromHex } from '../../protocols/kernel/hex.js';
import type { BusFrame } from '../../sim/ibus/modules-port.js';
import type { SimulatedBridge } from '../../sim/simulated-bridge.js';

const ANSWER_MS = 100;
/** A fault this shortly before a request may still be costing retries. */
const AFTER_FAULT_MS = 500;
/** The bus is free if other modules use no more of the time allowed than this. */
const FREE_BUS_MS = 25;
/** A frame that was on its way when the key turned may still arrive. */
const IN_FLIGHT_MS = 100;
/** Follow-home and welcome lights are the last that may speak after the driver has left. */
const LAST_WORD_MS = 3 * 60_000;
const CALL_CLEARS_MS = 60_000;

export class Referee {
  readonly counts = { frames: 0, answersTimed: 0, jobs: 0, calls: 0, forcedCrashes: 0 };
  slowestAnswerMs = 0;

  #lastFaultAt = -Infinity;
  #adapterIsOpen = true;
  #lastDriverAct = 0;
  #keyIsOut = true;
  #knownParkedSince = Infinity;
  #callsAgreedAt = 0;
  #isMuted = false;
  #judgedUpTo = -1;

  constructor(private readonly run: SimulatedBridge) {
    const { bridge, clock } = run;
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
      this.excuseBus();
    });
    bridge.bus.register('ibus.traffic', ({ kind }) => kind === 'collided' && this.excuseBus());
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
      if (bridge.actor(input.actor)?.parent === 'ibus') this.excuseBus();
    });
  }

  excuseBus(): void {
    this.#lastFaultAt = this.run.clock.now();
  }

  noteDriver(keyIsOut: boolean): void {
    this.#lastDriverAct = this.run.clock.now();
    this.#keyIsOut = keyIsOut;
  }

  /** Throws at the first broken promise. Call it at least once a second of simulated time. */
  judge(): void {
    this.#judgeFrames();
    this.#judgeCar();
    this.#judgeCalls();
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

  #judgeFrames(): void {
    const { frames } = this.run.car.bus;
    const ripe = this.run.clock.now() - ANSWER_MS;
    for (let index = frames.findLastIndex(({ time }) => time <= this.#judgedUpTo) + 1; ; index++) {
      const frame = frames[index];
      if (!frame || frame.time > ripe) break;
      this.counts.frames++;
      const near = frames.slice(Math.max(index - 16, 0), index + 16);
      if (frame.from === 'car') this.#judgeRequest(frame, near);
      else this.#judgeOwnFrame(frame, near);
    }
    this.#judgedUpTo = ripe;
  }

  #judgeRequest({ time, hex, message }: BusFrame, near: BusFrame[]): void {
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

  #judgeOwnFrame({ time, hex, message }: BusFrame, near: BusFrame[]): void {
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
      this.#lastFaultAt > this.#lastDriverAct - LAST_WORD_MS
    )
      return;
    const isLate = time > this.#lastDriverAct + LAST_WORD_MS;
    if (isLate || (!isJob && time > this.#knownParkedSince + IN_FLIGHT_MS)) {
      throw new Error(`${hex} (${message.type}) was sent unasked at ${time} ms, with the key out`);
    }
  }

  #judgeCar(): void {
    const { lights, doors } = this.run.car;
    if (lights.dead || doors.openWindows.length > 0)
      throw new Error('A job for another variant reached the car');
  }

  #judgeCalls(): void {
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
