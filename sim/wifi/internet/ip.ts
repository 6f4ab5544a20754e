export const Protocol = { icmp: 1, udp: 17 } as const;
export const EchoType = { reply: 0, request: 8 } as const;
export const ANY_ADDRESS = '0.0.0.0';
export const ALL_HOSTS = '255.255.255.255';
/** Of an echo or a datagram, in a packet that fits Ethernet. */
export const LONGEST_PAYLOAD = 1472;

const IP_HEADER = 20;
/** Of both ICMP and UDP. */
const TRANSPORT_HEADER = 8;
const VERSION_AND_LENGTH = 0x45;
const TTL = 64;
const At = { length: 2, ttl: 8, protocol: 9, checksum: 10, source: 12, destination: 16 } as const;

export interface IpPacket {
  source: string;
  destination: string;
  protocol: number;
  /** From the ICMP or UDP header on. */
  segment: Buffer;
}

export function ipBytes(address: string): Buffer {
  return Buffer.concat([Buffer.from(address.split('.').map(Number))], 4);
}

export function readIp(bytes: Buffer, offset = 0): string {
  return bytes.subarray(offset, offset + 4).join('.');
}

function withChecksum(bytes: Buffer, offset: number): Buffer {
  let sum = bytes.reduce((total, byte, index) => total + (index % 2 ? byte : byte << 8), 0);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  bytes.writeUInt16BE(~sum & 0xffff, offset);
  return bytes;
}

export function buildIp({ source, destination, protocol, segment }: IpPacket): Buffer {
  const header = Buffer.alloc(IP_HEADER);
  header.writeUInt8(VERSION_AND_LENGTH);
  header.writeUInt16BE(IP_HEADER + segment.length, At.length);
  header.set([TTL, protocol], At.ttl);
  header.set([...ipBytes(source), ...ipBytes(destination)], At.source);
  return Buffer.concat([withChecksum(header, At.checksum), segment]);
}

export function parseIp(bytes: Buffer): (IpPacket & { ttl: number }) | undefined {
  if (bytes[0] !== VERSION_AND_LENGTH || bytes.length < IP_HEADER) return undefined;
  const segment = bytes.subarray(IP_HEADER, bytes.readUInt16BE(At.length));
  if (segment.length < TRANSPORT_HEADER) return undefined;
  return {
    source: readIp(bytes, At.source),
    destination: readIp(bytes, At.destination),
    protocol: bytes.readUInt8(At.protocol),
    ttl: bytes.readUInt8(At.ttl),
    segment,
  };
}

const ECHO_SEQUENCE = 6;

export function buildEcho(type: number, sequence: number, size: number): Buffer {
  const echo = Buffer.alloc(TRANSPORT_HEADER + size);
  echo.writeUInt8(type);
  echo.writeUInt16BE(sequence & 0xffff, ECHO_SEQUENCE);
  return withChecksum(echo, 2);
}

export function parseEcho({ protocol, segment }: IpPacket, type: number) {
  if (protocol !== Protocol.icmp || segment[0] !== type) return undefined;
  return { sequence: segment.readUInt16BE(ECHO_SEQUENCE), size: segment.length - TRANSPORT_HEADER };
}

/** Without a checksum, which IPv4 allows. */
export function buildUdp(from: number, to: number, data: Buffer): Buffer {
  const header = Buffer.alloc(TRANSPORT_HEADER);
  [from, to, TRANSPORT_HEADER + data.length].forEach((value, index) =>
    header.writeUInt16BE(value, 2 * index),
  );
  return Buffer.concat([header, data]);
}

/** The data of a datagram to this port. */
export function parseUdp({ protocol, segment }: IpPacket, port: number): Buffer | undefined {
  const isForPort = protocol === Protocol.udp && segment.readUInt16BE(2) === port;
  return isForPort ? segment.subarray(TRANSPORT_HEADER) : undefined;
}
