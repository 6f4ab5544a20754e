import type { NetInfo } from './calls.js';
import { reasonName } from './disconnect-reasons.js';
import { parseScanRow } from './scan-table.js';

export const OK = 'CMDRSP:OK';
export const ERROR = 'CMDRSP:ERROR';
export const LINE_END = '\r\n';

export type SocketKind = 'client' | 'server' | 'udp';

export interface PingReply {
  from: string;
  bytes: number;
  sequence: number;
  ttl: number;
  ticks: number;
}

/** What a module may say at any moment, inside a reply or between two. */
export type Report =
  | { type: 'module.associated' }
  | { type: 'module.addressed'; net: NetInfo }
  | { type: 'module.disconnected'; reason: number }
  | ({ type: 'module.pingReply' } & PingReply)
  | { type: 'module.pingEnded'; sent: number; received: number }
  | { type: 'module.socketOpened'; socket: number; kind: SocketKind; port: number }
  | { type: 'module.peerConnected'; peer: number }
  | { type: 'module.socketLimitReached' }
  | { type: 'module.dataWaiting'; socket: number; peer: number; length: number }
  | { type: 'module.dataDiscarded'; index: number }
  | { type: 'module.readyForData' }
  | { type: 'module.sendTimedOut' };

export type ReportOf<Type extends Report['type']> = Extract<Report, { type: Type }>;

type Fields = (group: number) => string;

const opened = (kind: SocketKind, socket: string, port: string): Report => ({
  type: 'module.socketOpened',
  kind,
  socket: +socket,
  port: +port,
});

const READERS: [RegExp, (field: Fields) => Report][] = [
  [/^EVT: ?WLAN STA CONNECTED/, () => ({ type: 'module.associated' })],
  [
    /^ip: ?([\d.]+), ?mk: ?([\d.]+), ?gw: ?([\d.]+), ?dns: ?([\d.]+)/,
    (field) => ({
      type: 'module.addressed',
      net: { address: field(1), mask: field(2), gateway: field(3), dns: field(4) },
    }),
  ],
  [
    /^CMDRSP:STA_IP=([\d.]+),GATE=([\d.]+),MASK=([\d.]+),DNS=([\d.]+)/,
    (field) => ({
      type: 'module.addressed',
      net: { address: field(1), mask: field(3), gateway: field(2), dns: field(4) },
    }),
  ],
  [
    /^EVT: ?DISCONNECT REASON:[^(]*\(REASON CODE: ?(\d{1,5})\)/,
    (field) => ({ type: 'module.disconnected', reason: +field(1) }),
  ],
  [
    /^(\d+) bytes from ([\d.]+) icmp_seq=(\d+) ttl=(\d+) time=(\d+) ticks/,
    (field) => ({
      type: 'module.pingReply',
      bytes: +field(1),
      from: field(2),
      sequence: +field(3),
      ttl: +field(4),
      ticks: +field(5),
    }),
  ],
  [
    /^ping end, sent cnt: ?(\d+), recv cnt: ?(\d+)/,
    (field) => ({ type: 'module.pingEnded', sent: +field(1), received: +field(2) }),
  ],
  [
    /^EVT: ?TCP CLIENT PORT:(\d+), ?SOCKET ID:(\d{1,3}),/,
    (field) => opened('client', field(2), field(1)),
  ],
  [
    /^EVT: ?TCP SERVER INFO:PORT:(\d+), ?IP:[\d.]+, ?LISTEN FD:(\d{1,3})\b/,
    (field) => opened('server', field(2), field(1)),
  ],
  [
    /^EVT: ?UDP CONNECTION SOCKET ID:(\d{1,3}), ?PORT:(\d+)/,
    (field) => opened('udp', field(1), field(2)),
  ],
  [
    /^EVT: ?TCP CLIENT CONNECTED, ?LINK-ID: ?(\d+)/,
    (field) => ({ type: 'module.peerConnected', peer: +field(1) }),
  ],
  [/^EVT: ?TCP_CLIENT ID NUMS REACHES LIMITED NUM/, () => ({ type: 'module.socketLimitReached' })],
  [
    /^EVT: ?TCP CLIENT FD:(\d{1,3}), ?RECVED LENGTH:(\d+) DATA, ?FROM FD:(\d{1,3})\b/,
    (field) => ({
      type: 'module.dataWaiting',
      socket: +field(1),
      length: +field(2),
      peer: +field(3),
    }),
  ],
  [
    /^EVT: ?recv packet (\d+) save too long/,
    (field) => ({ type: 'module.dataDiscarded', index: +field(1) }),
  ],
  [/^EVT: ?READY TO RECV DATA/, () => ({ type: 'module.readyForData' })],
  [/^EVT: ?AT_SAL_SEND_DATA_TIMEOUT/, () => ({ type: 'module.sendTimedOut' })],
];

export function parseReport(line: string): Report | undefined {
  for (const [pattern, read] of READERS) {
    const match = pattern.exec(line);
    // Anyone can name a network after an event, and it then begins a row of the scan table.
    if (match && !parseScanRow(line)) return read((group) => match[group] ?? '');
  }
  return undefined;
}

/** The last report of a type among the lines of a reply. */
export function lastReport<Type extends Report['type']>(
  lines: readonly string[],
  type: Type,
): ReportOf<Type> | undefined {
  return lines
    .map(parseReport)
    .findLast((report): report is ReportOf<Type> => report?.type === type);
}

/** Whether a line may come unasked: a report, the chatter that goes with one, or an echo. */
export function isUnsolicited(line: string): boolean {
  return (
    /^(?:EVT:|AT ?\+|STA (?:DIS)?CONNECT IND:|CONNECTED SSID:|local generated:|sta got ip:)/.test(
      line,
    ) || parseReport(line) !== undefined
  );
}

/** The same reports, as a module writes them. */
export const reportLines = {
  associated: (ssid: string, rssi: number) => [
    'EVT:WLAN STA CONNECTED',
    `CONNECTED SSID:${ssid}`,
    `STA CONNECT IND: connect to '${ssid}' (${rssi} dBm)`,
  ],
  addressed: ({ address, mask, gateway, dns }: NetInfo) => [
    `ip: ${address}, mk: ${mask}, gw: ${gateway}, dns: ${dns}`,
    'EVT:BK STA GOT IP',
    `sta got ip:${address}`,
  ],
  leaving: ['STA DISCONNECT IND: disconnect'],
  disconnected: (reason: number) => [
    'EVT:WLAN STA DISCONNECTED',
    `EVT:DISCONNECT REASON:${reasonName(reason)}(REASON CODE:${reason})`,
  ],
  origin: (isLocal: boolean) => [`local generated:${isLocal ? 'yes' : 'no'}`],
  pingReply: ({ bytes, from, sequence, ttl, ticks }: PingReply) => [
    `${bytes} bytes from ${from} icmp_seq=${sequence} ttl=${ttl} time=${ticks} ticks`,
  ],
  pingEnded(sent: number, received: number) {
    const lost = sent - received;
    const share = ((100 * lost) / Math.max(sent, 1)).toFixed(1);
    return [`ping end, sent cnt: ${sent}, recv cnt: ${received}, drop cnt: ${lost}(${share}%)`];
  },
  socketOpened: (kind: SocketKind, socket: number, port: number, address: string) =>
    ({
      client: [
        `EVT:TCP CLIENT PORT:${port},SOCKET ID:${socket},CONNECTED TO SERVER`,
        'SOCKET CREATE SUCCESS',
      ],
      server: [`EVT:TCP SERVER INFO:PORT:${port},IP:${address},LISTEN FD:${socket}`],
      udp: [
        `EVT:UDP CONNECTION SOCKET ID:${socket},PORT:${port},IP:${address},ESTABLISHED.`,
        'SOCKET CREATE SUCCESS',
      ],
    })[kind],
  peerConnected: (peer: number) => [`EVT:TCP CLIENT CONNECTED,LINK-ID: ${peer}.`],
  socketLimitReached: ['EVT:TCP_CLIENT ID NUMS REACHES LIMITED NUM.'],
  dataWaiting: (socket: number, peer: number, length: number) => [
    `EVT:TCP CLIENT FD:${socket}, RECVED LENGTH:${length} DATA,FROM FD:${peer}`,
  ],
  dataDiscarded: (index: number) => [`EVT:recv packet ${index} save too long,discard`],
  readyForData: ['EVT:READY TO RECV DATA'],
  sent: ['EVT:lWIP_DATA_READY_SEND', 'EVT:SERVER AT_SAL_DATA_SEND SUCCESS'],
  sendTimedOut: ['EVT:AT_SAL_SEND_DATA_TIMEOUT'],
};
