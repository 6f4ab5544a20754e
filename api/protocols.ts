export { Address, addressName } from '../protocols/ibus/address.js';
export { type Charset, toDisplayText } from '../protocols/ibus/display-text.js';
export { encodeFrame, type Frame, isFrame } from '../protocols/ibus/frame.js';
export { flushFrames, readFrames } from '../protocols/ibus/framer.js';
export {
  decodeMessage,
  encodeMessage,
  type IbusMessage,
  type IbusMessageOf,
} from '../protocols/ibus/message.js';
export { fromHex, toHex } from '../protocols/kernel/hex.js';
export { isKernelTimeBefore } from '../protocols/kernel/kernel-time.js';
export { CME_ERRORS } from '../protocols/bluetooth/hfp/outcomes.js';
export { parseAddress as parseMacAddress } from '../protocols/wifi/address.js';

// The types that the calls above, and those of the other entries, take and return
export type { FrameParts } from '../protocols/ibus/frame.js';
export type { Framing } from '../protocols/ibus/framer.js';
export type { Side } from '../protocols/ibus/jobs/light-jobs.js';
export type { Door } from '../protocols/ibus/messages/body.js';
export type { Gear, IgnitionPosition } from '../protocols/ibus/messages/cluster.js';
export type { Lamp } from '../protocols/ibus/messages/lights.js';
export type { MonitorButton } from '../protocols/ibus/messages/monitor.js';
export type { CalendarTime } from '../protocols/ibus/messages/navigation.js';
export type { MacAddress } from '../protocols/wifi/address.js';
