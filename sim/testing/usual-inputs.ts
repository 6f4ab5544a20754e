import type { InputFrom } from 'xstate';

import type * as machines from '../../machines/catalogue.generated.js';
import { PHONE } from '../bluetooth/identities.js';

type Input<Name extends keyof typeof machines> = InputFrom<(typeof machines)[Name]>;

const { address } = PHONE;
const peer = '02:00:00:00:00:02';

/** What an exported machine starts with when a test does not say, by the machine's id. */
export const USUAL_INPUTS: Readonly<Record<string, object | undefined>> = {
  a2dpSink: { address } satisfies Input<'a2dpSinkMachine'>,
  a2dpSource: { address } satisfies Input<'a2dpSourceMachine'>,
  avrcpController: { address } satisfies Input<'avrcpControllerMachine'>,
  blockAckOriginator: { peer, tid: 0 } satisfies Input<'blockAckOriginatorMachine'>,
  blockAckRecipient: { peer, tid: 0, infers: false } satisfies Input<'blockAckRecipientMachine'>,
  bluetoothAdapter: { name: 'BMW' } satisfies Input<'adapterMachine'>,
  bluetoothServer: { server: 'hidDevice' } satisfies Input<'bluetoothServerMachine'>,
  changer: { longStatus: false } satisfies Input<'changerMachine'>,
  connection: { id: `a2dpSink:${address}` } satisfies Input<'connectionMachine'>,
  hfpAudio: { codecs: ['cvsd', 'msbc'] } satisfies Input<'hfpAudioMachine'>,
  hfpConnection: { codecs: ['cvsd', 'msbc'] } satisfies Input<'hfpConnectionMachine'>,
  hidHost: { address } satisfies Input<'hidHostMachine'>,
  moduleHotspot: { hotspot: undefined } satisfies Input<'moduleHotspotMachine'>,
  moduleLink: { probesFirst: false } satisfies Input<'moduleLinkMachine'>,
  moduleSocket: { socket: 0, fetchesData: false } satisfies Input<'moduleSocketMachine'>,
  moduleStation: { autoReconnect: false } satisfies Input<'moduleStationMachine'>,
  queue: { capacity: 8 } satisfies Input<'queueMachine'>,
  semaphore: { count: 0, max: 1 } satisfies Input<'semaphoreMachine'>,
  supervisor: { actor: 'actor' } satisfies Input<'supervisorMachine'>,
  thread: { priority: 1 } satisfies Input<'threadMachine'>,
  transceiver: { cts: false, sources: null } satisfies Input<'transceiverMachine'>,
  videoEngine: { hasVolume: true } satisfies Input<'videoEngineMachine'>,
  wifiHandshake: { peer, infers: false } satisfies Input<'wifiHandshakeMachine'>,
  wifiStation: { peer } satisfies Input<'wifiStationMachine'>,
};
