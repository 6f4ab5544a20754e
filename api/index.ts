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

// The types that the calls above, and those of the other entries, take and return
export type { HidDeviceCalls, HidHostCalls } from '../actors/bluetooth/client/hid.js';
export type {
  L2capCalls,
  OnSocket,
  Security as SocketSecurity,
  SppCalls,
} from '../actors/bluetooth/client/streams.js';
export type { BluetoothStack } from '../actors/bluetooth/pipeline/stack.js';
export type { Config } from '../actors/config.js';
export type { TimerHandle } from '../actors/kernel/clock.js';
export type { EventOfType, Traffic as BusTraffic } from '../actors/kernel/event-bus.js';
export type { KernelTimerExpiry } from '../actors/kernel/kernel-timers.js';
export type { SoftwareTimerOptions } from '../actors/kernel/software-timer.js';
export type { ActorDefinition, Family as ActorFamily } from '../actors/kernel/subsystem.js';
export type {
  ActorChange,
  ActorInfo,
  SystemCheckpoint,
  SystemInput,
  TimedInput,
} from '../actors/kernel/system-types.js';
export type { TimerService } from '../actors/kernel/timer-service.js';
export type { NetCalls, Peer as ModulePeer, PingSummary } from '../actors/module/client/net.js';
export type { SystemCalls } from '../actors/module/client/system.js';
export type { HttpOptions, HttpReply, MqttOptions, WebCalls } from '../actors/module/client/web.js';
export type { AtOptions } from '../actors/module/client/wifi-module.js';
export type { HotspotOptions, WlanCalls } from '../actors/module/client/wlan.js';
export type { HostSettings } from '../actors/module/subsystem.js';
export type { FlagWaitOptions } from '../actors/os/client/event-flags.js';
export type { OsErrorCode } from '../actors/os/client/os-error.js';
export type { PushOptions, QueueOptions } from '../actors/os/client/queue.js';
export type { RtosOptions } from '../actors/os/client/rtos.js';
export type { SemaphoreOptions } from '../actors/os/client/semaphore.js';
export type { Task as OsTask, WaitOptions } from '../actors/os/client/task.js';
export type { ThreadOptions, ThreadState } from '../actors/os/client/thread.js';
export type { WorkerEvent, WorkerOptions } from '../actors/os/client/worker.js';
export type { VideoPlayerEvent } from '../actors/video/client/video-player.js';
export type { CallbackOptions } from '../actors/video/pipeline/callback-options.js';
export type { DecodeRequest } from '../actors/video/pipeline/codecs.js';
export type { BluetoothOptions } from '../io/bluetooth/profiles/open-bluetooth.js';
export type { Inspector, InspectorOptions } from '../io/inspector/server.js';
export type { ScreenOptions } from '../io/video/mpv-arguments.js';
export type { PlayerOptions } from '../io/video/players.js';
export type { SourceCommand } from '../machines/bluetooth/a2dp/events.js';
export type {
  ConnectionId,
  Profile as BluetoothProfile,
} from '../machines/bluetooth/connection/events.js';
export type { GapCall, Role as LinkRole, SniffTiming } from '../machines/bluetooth/gap/events.js';
export type { BluetoothError } from '../machines/bluetooth/outcome.js';
export type { Listener as SocketListener } from '../machines/bluetooth/profiles/sockets.js';
export type { KernelEvent } from '../machines/kernel/events.js';
export type {
  ModuleEventOf,
  ModuleStatus,
  Outcome as ModuleOutcome,
} from '../machines/module/events.js';
export type { ModulePort, NetworkPort } from '../machines/module/ports.js';
export type { Picture } from '../machines/video/ports.js';
export type { Address as BluetoothAddress } from '../protocols/bluetooth/address.js';
export type {
  Key as AvrcpKey,
  NotificationName,
  PlayStatus,
  Player as AvrcpPlayer,
  Repeat as RepeatMode,
  Shuffle as ShuffleMode,
  Track as AvrcpTrack,
} from '../protocols/bluetooth/avrcp.js';
export type { CallPhase, Party as CallParty } from '../protocols/bluetooth/hfp/calls.js';
export type { GatewayFeature } from '../protocols/bluetooth/hfp/features.js';
export type {
  HandshakeResult,
  HidChannel,
  HidMessage,
  HidProtocol,
  Malformed as MalformedHidMessage,
  ReportType,
} from '../protocols/bluetooth/profiles/hid-messages.js';
export type { HidKey } from '../protocols/bluetooth/profiles/keys.js';
export type { SerialService } from '../protocols/bluetooth/profiles/records.js';
export type { StateValue } from '../protocols/inspector/chart.js';
export type {
  Call as ModuleCall,
  ContentType,
  KeepAlive,
  Mode as WlanMode,
  NetInfo,
  StatusItem,
} from '../protocols/module/calls.js';
export type { MacAddresses, ModuleVersion } from '../protocols/module/identity-lines.js';
export type { AccessPoint as ScannedNetwork } from '../protocols/module/scan-table.js';
export type { StationInfo, WlanStatus } from '../protocols/module/status-lines.js';
export type { AudioStreamInfo, VideoStreamInfo } from '../protocols/video/media-info.js';
export type { FrameLayout, PcmLayout } from '../protocols/video/raw-formats.js';
export type { VideoErrorCode } from '../protocols/video/video-error.js';
