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
