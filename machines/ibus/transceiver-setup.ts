import { assertEvent, assign, emit, enqueueActions, setup } from 'xstate';

import { NO_BYTES, readFrames, RESCAN_AFTER_MS } from '../../protocols/ibus/framer.js';
import { isAllowedFrame, type Modules, NO_MODULES } from '../../protocols/ibus/jobs/allow-list.js';
import { decodeMessage } from '../../protocols/ibus/message.js';
import { toHex } from '../../protocols/kernel/hex.js';
import { nextRandom } from '../../protocols/kernel/random.js';
import type { Ignition } from '../car/radio/events.js';
import type { ModulesFound } from '../car/vehicle/events.js';
import { actorTime } from '../kernel/actor-time.js';
import { type Notice, notice } from '../kernel/events.js';
import type { SerialCommand, SerialEvent } from '../kernel/serial-port.js';
import {
  type BusState,
  type Framed,
  type Outcome,
  type Received,
  received,
  type Send,
  type Traffic,
  type Withdraw,
} from './events.js';
import { type Admission, admit, type Queued, readmit } from './send-queue.js';
import { BYTE_MS, IDLE_GAP_MS, OWN_GAP_MS } from './timing.js';

export const MAX_RETRIES = 3;
/** This many frames in a row without an echo mean that the adapter gives none. */
export const SILENT_FRAMES = 3;
/** Frames that found no gap in this time are too old to be of use. */
const BUS_STUCK_MS = 2_000;
/** An FTDI adapter has been seen to hold bytes back for 250 ms. */
const LATE_ECHO_MS = 1_000;

export interface TransceiverInput {
  /** Read CTS before each frame: asserted means that the bus is free. */
  cts: boolean;
  /** The only senders whose messages reach the handlers, or null for all. */
  sources: number[] | null;
}

export interface TransceiverContext extends TransceiverInput {
  parked: boolean;
  modules: Modules;
  queue: Queued[];
  inFlight: Queued | null;
  /** What has been read since `inFlight` was written. */
  cameBack: number[];
  /** Frames that were written lately, and may yet come back. */
  unechoed: { hex: string; writtenAt: number }[];
  silentFrames: number;
  seed: number;
  counters: Record<
    'sent' | 'received' | 'collisions' | 'filtered' | 'overflowed' | 'heldBack' | 'timedOut',
    number
  >;
}

type InputEvent =
  | Extract<SerialEvent<'serial'>, { type: 'serial.data' | 'serial.cts' }>
  | Framed
  | Send
  | Withdraw
  | BusState
  | Ignition
  | ModulesFound
  | { type: 'echo.heard'; hex: string }
  | { type: 'echo.garbled' };

type Emitted = SerialCommand<'serial'> | Received | Traffic | Outcome | Notice;

export function initialContext(input: TransceiverInput): TransceiverContext {
  return {
    ...input,
    parked: false,
    modules: NO_MODULES,
    queue: [],
    inFlight: null,
    cameBack: [],
    unechoed: [],
    silentFrames: 0,
    seed: 1,
    counters: {
      sent: 0,
      received: 0,
      collisions: 0,
      filtered: 0,
      overflowed: 0,
      heldBack: 0,
      timedOut: 0,
    },
  };
}

type Counter = keyof TransceiverContext['counters'];

function counted(
  { counters }: TransceiverContext,
  counter: Counter,
  amount = 1,
): TransceiverContext['counters'] {
  return { ...counters, [counter]: counters[counter] + amount };
}

function mayGo({ parked, modules }: TransceiverContext, request: Omit<Send, 'type'>): boolean {
  const { frame, priority, whenParked = false } = request;
  return (!parked || priority === 'answer' || whenParked) && isAllowedFrame(frame, modules);
}

const wireTime = ({ inFlight }: TransceiverContext): number =>
  (inFlight?.frame.length ?? 0) * BYTE_MS;

const action = enqueueActions<
  TransceiverContext,
  InputEvent,
  undefined,
  InputEvent,
  never,
  never,
  never,
  never,
  Emitted
>;
type Enqueue = Parameters<Parameters<typeof action>[0]>[0]['enqueue'];

function conclude(
  enqueue: Enqueue,
  frames: Pick<Send, 'tag'>[],
  outcome: Outcome['outcome'],
): void {
  for (const { tag } of frames) {
    if (tag !== undefined) enqueue.emit({ type: 'ibus.outcome', tag, outcome });
  }
}

function adopt(enqueue: Enqueue, { queue, replaced, overflowed }: Admission): void {
  enqueue.assign(({ context }) => ({
    queue,
    counters: counted(context, 'overflowed', overflowed.length),
  }));
  conclude(enqueue, [...replaced, ...overflowed], 'dropped');
}

/** Takes frames out of the queue, and makes sure that one in flight is not tried again. */
function discard(
  enqueue: Enqueue,
  context: TransceiverContext,
  isUnwanted: (queued: Queued) => boolean,
  counter?: Counter,
): void {
  const { queue, inFlight } = context;
  const unwanted = queue.filter(isUnwanted);
  enqueue.assign({
    queue: queue.filter((queued) => !unwanted.includes(queued)),
    inFlight: inFlight && isUnwanted(inFlight) ? { ...inFlight, once: true } : inFlight,
    counters: counter ? counted(context, counter, unwanted.length) : context.counters,
  });
  conclude(enqueue, unwanted, 'dropped');
}

/** The transceiver's vocabulary. Its chart is in `transceiver.ts`. */
export const transceiverSetup = setup({
  types: {
    input: {} as TransceiverInput,
    context: {} as TransceiverContext,
    events: {} as InputEvent,
    emitted: {} as Emitted,
  },
  actions: {
    sortEchoesFromMessages: action(({ context, event, enqueue, self }) => {
      assertEvent(event, 'ibus.framed');
      const since = actorTime(self) - LATE_ECHO_MS;
      const unechoed = context.unechoed.filter(({ writtenAt }) => writtenAt > since);
      const counters = { ...context.counters };
      for (const frame of event.frames) {
        const hex = unechoed.length > 0 ? toHex(frame) : '';
        const own = unechoed.findIndex((written) => written.hex === hex);
        if (own >= 0) {
          unechoed.splice(own, 1);
          enqueue.raise({ type: 'echo.heard', hex });
          continue;
        }
        counters.received++;
        enqueue.emit({ type: 'ibus.traffic', kind: 'received', frame });
        if (context.sources?.includes(frame[0] ?? 0) === false) counters.filtered++;
        else enqueue.emit(received(decodeMessage(frame)));
      }
      if (event.skippedBytes > 0) enqueue.raise({ type: 'echo.garbled' });
      enqueue.assign({ unechoed, counters });
    }),
    enqueue: action(({ context, event, enqueue }) => {
      assertEvent(event, 'ibus.send');
      const { type, ...request } = event;
      adopt(enqueue, admit(context.queue, { ...request, collisions: 0 }));
    }),
    holdBack: action(({ context, event, enqueue }) => {
      assertEvent(event, 'ibus.send');
      enqueue.assign({ counters: counted(context, 'heldBack') });
      conclude(enqueue, [event], 'dropped');
    }),
    withdraw: action(({ context, event, enqueue }) => {
      assertEvent(event, 'ibus.withdraw');
      discard(enqueue, context, ({ replace }) => replace?.startsWith(event.prefix) ?? false);
    }),
    noteIgnition: assign({
      parked: ({ event }) => event.type === 'car.ignition' && event.position === 'off',
    }),
    noteModules: assign(({ event }) => {
      assertEvent(event, 'vehicle.modules');
      return { modules: event.modules };
    }),
    dropForbidden: action(({ context, enqueue }) =>
      discard(enqueue, context, (queued) => !mayGo(context, queued), 'heldBack'),
    ),
    dropTimedOut: action(({ context, enqueue }) =>
      discard(enqueue, context, () => true, 'timedOut'),
    ),
    dropAll: action(({ context, enqueue }) => {
      discard(enqueue, context, () => true, 'heldBack');
      conclude(enqueue, context.inFlight ? [context.inFlight] : [], 'failed');
      enqueue.assign({ inFlight: null });
    }),
    write: action(({ context, enqueue, self }) => {
      const [inFlight, ...queue] = context.queue;
      if (!inFlight) return;
      const writtenAt = actorTime(self);
      const recent = context.unechoed.filter((own) => own.writtenAt > writtenAt - LATE_ECHO_MS);
      enqueue.emit({ type: 'serial.write', bytes: inFlight.frame });
      enqueue.emit({ type: 'ibus.traffic', kind: 'sent', frame: inFlight.frame });
      enqueue.assign({
        inFlight,
        queue,
        cameBack: [],
        unechoed: [...recent, { hex: toHex(inFlight.frame), writtenAt }],
      });
    }),
    succeed: action(({ context, enqueue }) => {
      conclude(enqueue, context.inFlight ? [context.inFlight] : [], 'sent');
      enqueue.assign({ inFlight: null, counters: counted(context, 'sent') });
    }),
    retryOrFail: action(({ context, enqueue }) => {
      const { inFlight, queue, seed } = context;
      if (!inFlight) return;
      enqueue.emit({ type: 'ibus.traffic', kind: 'collided', frame: inFlight.frame });
      enqueue.assign({
        inFlight: null,
        seed: nextRandom(seed).seed,
        counters: counted(context, 'collisions'),
      });
      if (inFlight.once || inFlight.collisions >= MAX_RETRIES)
        conclude(enqueue, [inFlight], 'failed');
      else adopt(enqueue, readmit(queue, { ...inFlight, collisions: inFlight.collisions + 1 }));
    }),
    /** An echo that was only late shows that its frame needs no second try. */
    cancelRetry: action(({ context, event, enqueue }) => {
      assertEvent(event, 'echo.heard');
      const arrived = context.queue.find(
        ({ frame, collisions }) => collisions > 0 && toHex(frame) === event.hex,
      );
      if (!arrived) return;
      conclude(enqueue, [arrived], 'sent');
      enqueue.assign({
        queue: context.queue.filter((queued) => queued !== arrived),
        counters: counted(context, 'sent'),
      });
    }),
    collect: assign(({ context, event }) => {
      assertEvent(event, 'serial.data');
      return { cameBack: [...context.cameBack, ...event.bytes] };
    }),
    countSilence: assign({ silentFrames: ({ context }) => context.silentFrames + 1 }),
    forgetSilence: assign({ silentFrames: 0 }),
    readCts: emit({ type: 'serial.readCts' }),
    giveUpCts: assign({ cts: false }),
    tellNoCts: emit(notice('warn', 'CTS cannot be read on this adapter, so ibus.cts is ignored')),
    tellNoEcho: emit(
      notice('warn', 'The adapter does not echo what it sends, so collisions will go unnoticed'),
    ),
    // Only the first time: a jammed bus would fill the journal.
    tellStuck: action(({ context: { counters, cts }, enqueue }) => {
      const remedy = cts ? 'if the adapter has no CTS line, turn ibus.cts off' : 'check the wiring';
      if (counters.timedOut === 0) enqueue.emit(notice('warn', `The bus is never free: ${remedy}`));
    }),
  },
  guards: {
    isAwake: ({ event }) => event.type === 'ibus.state' && event.state === 'awake',
    mayGo: ({ context, event }) => event.type === 'ibus.send' && mayGo(context, event),
    hasFrames: ({ context }) => context.queue.length > 0,
    usesCts: ({ context }) => context.cts,
    isCtsUnreadable: ({ event }) => event.type === 'serial.cts' && event.asserted === null,
    isCtsAsserted: ({ event }) => event.type === 'serial.cts' && event.asserted === true,
    isAwaitedEcho: ({ context: { inFlight }, event }) =>
      event.type === 'echo.heard' && event.hex === toHex(inFlight?.frame ?? []),
    // Quicker than the framer, which a garbled length byte can stall.
    cameBackAltered: ({ context: { cameBack, inFlight } }) =>
      !!inFlight &&
      cameBack.length >= inFlight.frame.length &&
      !toHex(cameBack).includes(toHex(inFlight.frame)),
    cameBackUnfinished: ({ context }) =>
      readFrames(NO_BYTES, Uint8Array.from(context.cameBack)).pending.length > 0,
    isAlwaysSilent: ({ context }) => context.silentFrames >= SILENT_FRAMES,
  },
  delays: {
    idleGap: IDLE_GAP_MS,
    ownGap: OWN_GAP_MS,
    ctsRecheck: 2,
    stuck: BUS_STUCK_MS,
    wireTime: ({ context }) => wireTime(context),
    // Short, for it holds up answers on an adapter that turns out to have no echo.
    firstEcho: ({ context }) => wireTime(context) + 25,
    rescan: RESCAN_AFTER_MS + IDLE_GAP_MS,
    echo: ({ context }) => wireTime(context) + 100,
    backOff: ({ context }) => OWN_GAP_MS * (1 + nextRandom(context.seed).value),
  },
});
