// What a HID device and its host say to each other: Bluetooth HID profile 1.1, section 3.1.

export const HID_PSM = { control: 0x11, interrupt: 0x13 } as const;
/** One of the two L2CAP channels of HID. */
export type HidChannel = keyof typeof HID_PSM;

const RESULTS = {
  successful: 0x0,
  notReady: 0x1,
  invalidReportId: 0x2,
  unsupportedRequest: 0x3,
  invalidParameter: 0x4,
  unknown: 0xe,
  fatal: 0xf,
} as const;
const OPERATIONS = ['nop', 'hardReset', 'softReset', 'suspend', 'exitSuspend', 'unplug'] as const;
const DATA_TYPES = ['other', 'input', 'output', 'feature'] as const;
const PROTOCOLS = ['boot', 'report'] as const;
const KINDS = {
  handshake: 0x0,
  control: 0x1,
  getReport: 0x4,
  setReport: 0x5,
  getProtocol: 0x6,
  setProtocol: 0x7,
  getIdle: 0x8,
  setIdle: 0x9,
  data: 0xa,
} as const;
const HAS_SIZE = 0x8;

/** A HID device's answer to a request. */
export type HandshakeResult = keyof typeof RESULTS;
export type ControlOperation = (typeof OPERATIONS)[number];
/** The kind of a HID report. */
export type ReportType = 'input' | 'output' | 'feature';
/** The form of a HID device's reports. */
export type HidProtocol = (typeof PROTOCOLS)[number];

/** A report's `data` begins with its id, if the descriptor has ids. */
export type ReportRequest =
  | { kind: 'getReport'; reportType: ReportType; reportId?: number; maxBytes?: number }
  | { kind: 'setReport'; reportType: ReportType; data: Uint8Array };

/** A message of the HID protocol. */
export type HidMessage =
  | ReportRequest
  | { kind: 'handshake'; result: HandshakeResult }
  | { kind: 'control'; operation: ControlOperation }
  | { kind: 'getProtocol' }
  | { kind: 'setProtocol'; protocol: HidProtocol }
  | { kind: 'getIdle' }
  | { kind: 'setIdle'; rate: number }
  | { kind: 'data'; reportType: ReportType | 'other'; data: Uint8Array };

/** `result` is the handshake that it deserves. */
export interface Malformed {
  kind: 'malformed';
  result: HandshakeResult;
}

export function isHandshakeResult(name: string): boolean {
  return Object.hasOwn(RESULTS, name);
}

export function encodeProtocol(protocol: HidProtocol): number {
  return PROTOCOLS.indexOf(protocol);
}

export function decodeProtocol(byte: number): HidProtocol {
  return byte & 1 ? 'report' : 'boot';
}

export function encodeHidMessage(message: HidMessage): Uint8Array {
  const [parameter, body = []] = partsOf(message);
  return Uint8Array.from([(KINDS[message.kind] << 4) | parameter, ...body]);
}

function partsOf(message: HidMessage): [parameter: number, body?: Iterable<number>] {
  switch (message.kind) {
    case 'handshake':
      return [RESULTS[message.result]];
    case 'control':
      return [OPERATIONS.indexOf(message.operation)];
    case 'getReport': {
      const { reportType, reportId, maxBytes } = message;
      const size = maxBytes === undefined ? [] : [maxBytes & 0xff, maxBytes >> 8];
      const parameter = DATA_TYPES.indexOf(reportType) | (size.length ? HAS_SIZE : 0);
      return [parameter, reportId === undefined ? size : [reportId, ...size]];
    }
    case 'setReport':
    case 'data':
      return [DATA_TYPES.indexOf(message.reportType), message.data];
    case 'setProtocol':
      return [encodeProtocol(message.protocol)];
    case 'setIdle':
      return [0, [message.rate]];
    default:
      return [0];
  }
}

export function decodeHidMessage(packet: Uint8Array): HidMessage | Malformed {
  const [header = 0xff] = packet;
  const [kind, parameter] = [nameOf(KINDS, header >> 4), header & 0xf];
  const data = Uint8Array.from(packet.subarray(1));
  const reportType = DATA_TYPES[parameter & 3] ?? 'other';
  const invalid: Malformed = { kind: 'malformed', result: 'invalidParameter' };
  switch (kind) {
    case 'handshake':
      return { kind, result: nameOf(RESULTS, parameter) ?? 'unknown' };
    case 'control':
      return { kind, operation: OPERATIONS[parameter] ?? 'nop' };
    case 'getReport': {
      const idBytes = data.length - (parameter & HAS_SIZE ? 2 : 0);
      if (reportType === 'other' || idBytes < 0 || idBytes > 1) return invalid;
      const [low, high = 0] = data.subarray(idBytes);
      return {
        kind,
        reportType,
        ...(idBytes === 1 && { reportId: data[0] }),
        ...(low !== undefined && { maxBytes: low | (high << 8) }),
      };
    }
    case 'setReport':
      return reportType === 'other' || !data.length ? invalid : { kind, reportType, data };
    case 'setProtocol':
      return { kind, protocol: decodeProtocol(parameter) };
    case 'setIdle':
      return data[0] === undefined ? invalid : { kind, rate: data[0] };
    case 'data':
      return { kind, reportType, data };
    case undefined:
      return { kind: 'malformed', result: 'unsupportedRequest' };
    default:
      return { kind };
  }
}

function nameOf<Name extends string>(codes: Record<Name, number>, code: number): Name | undefined {
  return (Object.keys(codes) as Name[]).find((name) => codes[name] === code);
}
