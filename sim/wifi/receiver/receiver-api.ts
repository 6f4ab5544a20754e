import type { StateValue } from 'xstate';

import type { ActorSystem } from '../../../actors/kernel/actor-system.js';
import type { VirtualClock } from '../../../actors/kernel/virtual-clock.js';
import type { FrameFate } from '../../../actors/wifi/pipeline/replay/frame-fate.js';

/** The settings of a {@link simulatedReceiver}. */
export interface SimulatedReceiverOptions {
  /** How long a frame waits for a hole before it. The default is 50. */
  reorderTimeoutMs?: number;
  /** How long fragments wait for the rest. The default is 100. */
  fragmentTimeoutMs?: number;
  /** How long data frames gather in the ring, eight at most. By default each raises the interrupt at once. */
  mitigationMs?: number;
}

/** An access point's receive path, and one station that sends it whatever the test says. */
export interface SimulatedReceiver {
  /** It moves only when the test advances it. */
  readonly clock: VirtualClock;
  /** Runs the machines: for their contexts, their events and `crash(id)`. */
  readonly system: ActorSystem;
  /** The packets that went up, in that order, without the handshake's. `time` is the clock's. */
  readonly delivered: readonly {
    tid: number;
    sequence: number;
    type: number;
    payload: Buffer;
    time: number;
  }[];
  /** What became of each frame, in the order of sending. A frame that is still held has no entry yet. */
  readonly fates: readonly FrameFate[];
  /** The machines' states now. `blockAck` is by TID. */
  readonly state: {
    port: 'closed' | 'controlled' | 'open';
    power: 'awake' | 'dozing';
    handshake: StateValue | undefined;
    blockAck: Record<number, StateValue>;
    interrupt: StateValue;
  };

  /** Authenticates and associates. The port opens, or if `secured` stays controlled until `handshake`. */
  associate(options?: { secured?: boolean }): void;
  /** A WPA2 4-way handshake, or a rekey. From then on data frames are under CCMP. */
  handshake(): void;
  /** The station leaves, which closes the port. */
  deauthenticate(): void;

  /** An ADDBA request, which the receiver answers. By default: TID 0, from 0, a window of 64, no time limit. */
  addBlockAck(terms?: { tid?: number; start?: number; size?: number; inactivityMs?: number }): void;
  /** A BAR: the receiver is to wait for nothing before `start`. */
  blockAckRequest(request: { tid?: number; start: number }): void;
  /** A DELBA. */
  deleteBlockAck(agreement?: { tid?: number }): void;

  /** One QoS data frame. Returns its number, which is `frame` in its fate. */
  data(frame?: {
    /** The default is 0. */
    tid?: number;
    /** By default the one after the highest so far, or that of the fragment before. */
    sequence?: number;
    fragment?: number;
    moreFragments?: boolean;
    retry?: boolean;
    /** The ethertype. The default is IPv4's; a controlled port passes only 0x888e. */
    type?: number;
    payload?: Uint8Array | string;
    /** `false` sends it in the clear although there is a key. */
    protected?: boolean;
    /** By default it rises with the sequence number, as a real sender's does. */
    packetNumber?: number;
  }): number;
  /** Any MPDU, without its FCS. The receiver is 02:00:00:00:00:01, and the station 02:00:00:00:00:02. */
  raw(mpdu: Uint8Array): number;

  /** A Null frame that announces sleep or waking. Later frames carry the same bit. */
  powerSave(dozes: boolean): void;
  /** The sleeping station asks for one frame. */
  psPoll(): void;
}
