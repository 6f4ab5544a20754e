// Whatever is named in api/ stays supported in every later release, so add with care.

// The kernel
export type { Bridge } from '../actors/bridge.js';
export type { ConfigInput } from '../actors/config.js';
export type { BridgeEvent } from '../actors/events.js';
export type { ActorStreams } from '../actors/kernel/actor-streams.js';
export { ActorSystem } from '../actors/kernel/actor-system.js';
export type { Clock } from '../actors/kernel/clock.js';
export { EventBus } from '../actors/kernel/event-bus.js';
export { KernelTimers } from '../actors/kernel/kernel-timers.js';
export { schedulerOn } from '../actors/kernel/scheduler.js';
export { SoftwareTimer } from '../actors/kernel/software-timer.js';
export { defineActor, defineFamily, type Subsystem } from '../actors/kernel/subsystem.js';
export { realClock } from '../io/kernel/real-clock.js';
export type { Port } from '../machines/kernel/port.js';

// The OS layer
export type { EventFlags } from '../actors/os/client/event-flags.js';
export type { Mutex } from '../actors/os/client/mutex.js';
export { OsError } from '../actors/os/client/os-error.js';
export type { Queue } from '../actors/os/client/queue.js';
export { Rtos } from '../actors/os/client/rtos.js';
export type { Semaphore } from '../actors/os/client/semaphore.js';
export type { Blocking } from '../actors/os/client/task.js';
export type { Thread } from '../actors/os/client/thread.js';
export type { Worker } from '../actors/os/client/worker.js';

// The inspector
export { startInspector } from '../io/inspector/server.js';

// Bluetooth
export type { HfpEvent } from '../machines/bluetooth/hfp/events.js';
export type { Call, CallStatus } from '../protocols/bluetooth/hfp/calls.js';
export type {
  GainTarget,
  HoldService,
  ResponseHoldAction,
  VoiceCodec,
} from '../protocols/bluetooth/hfp/features.js';
export type { BluetoothSocket } from '../actors/bluetooth/client/bluetooth-socket.js';
export type { Bluetooth } from '../actors/bluetooth/client/bluetooth.js';
export type { BluetoothServer } from '../actors/bluetooth/client/streams.js';
export { openBluetooth } from '../io/bluetooth/profiles/open-bluetooth.js';
export { BluetoothFailure } from '../machines/bluetooth/outcome.js';
export type { HidApp, HidInfo } from '../protocols/bluetooth/profiles/records.js';

// The Wi-Fi module
export type { ModuleSocket } from '../actors/module/client/net.js';
export { ModuleError } from '../actors/module/client/module-error.js';
export { WifiModule } from '../actors/module/client/wifi-module.js';
export { hostNetwork } from '../io/module/host-network.js';
export { serialModule } from '../io/module/serial-module.js';
export type { ModuleEvent } from '../machines/module/events.js';

// Video
export {
  type AudioDecoder,
  Codecs,
  type ContainerParser,
  type VideoDecoder,
} from '../actors/video/pipeline/codecs.js';
export type { VideoPlayer } from '../actors/video/client/video-player.js';
export type { VideoPlaylist } from '../actors/video/client/video-playlist.js';
export { ffmpegCodecs } from '../io/video/ffmpeg-decoders.js';
export { createCallbackPlayer, createScreenPlayer } from '../io/video/players.js';
export type { PlayMode, VideoStatus } from '../machines/video/events.js';
export type { MediaInfo } from '../protocols/video/media-info.js';
export type { PcmChunk, VideoFrame } from '../protocols/video/raw-formats.js';
export { VideoError } from '../protocols/video/video-error.js';

// A passphrase, as the calls above take one
export { Secret } from '../protocols/kernel/secret.js';
