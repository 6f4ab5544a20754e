import { addressBytes, type MacAddress } from '../../../protocols/wifi/address.js';
import { buildElement, findElement, parseElements } from '../../../protocols/wifi/elements.js';
import type { Lease } from '../station-events.js';
import { ANY_ADDRESS, ipBytes, readIp } from './ip.js';

export const DhcpPort = { server: 67, client: 68 } as const;

const Operation = { request: 1, reply: 2 } as const;
const Option = { mask: 1, router: 3, dns: 6, type: 53, server: 54, rapidCommit: 80, end: 255 };
const MessageType = { discover: 1, acknowledge: 5 } as const;
const At = { yourAddress: 16, client: 28, cookie: 236, options: 240 } as const;
const ETHERNET = [1, 6];
const COOKIE = 0x63825363;

/** With Rapid Commit (RFC 4039), so that a lease takes two messages. */
function build(operation: number, type: number, client: MacAddress, options: Buffer[]): Buffer {
  const fixed = Buffer.alloc(At.options);
  fixed.set([operation, ...ETHERNET]);
  fixed.set(addressBytes(client), At.client);
  fixed.writeUInt32BE(COOKIE, At.cookie);
  const always = [buildElement(Option.type, Buffer.of(type)), buildElement(Option.rapidCommit)];
  return Buffer.concat([fixed, ...always, ...options, Buffer.of(Option.end)]);
}

export function buildDiscover(client: MacAddress): Buffer {
  return build(Operation.request, MessageType.discover, client, []);
}

export function buildAcknowledge(client: MacAddress, { ip, gateway, mask, dns }: Lease): Buffer {
  const message = build(Operation.reply, MessageType.acknowledge, client, [
    buildElement(Option.server, ipBytes(gateway)),
    buildElement(Option.mask, ipBytes(mask)),
    buildElement(Option.router, ipBytes(gateway)),
    buildElement(Option.dns, ipBytes(dns)),
  ]);
  message.set(ipBytes(ip), At.yourAddress);
  return message;
}

export function parseAcknowledge(message: Buffer): Lease | undefined {
  const options = parseElements(message.subarray(At.options));
  if (findElement(options, Option.type)?.[0] !== MessageType.acknowledge) return undefined;
  const address = (id: number): string => readIp(findElement(options, id) ?? ipBytes(ANY_ADDRESS));
  return {
    ip: readIp(message, At.yourAddress),
    gateway: address(Option.router),
    mask: address(Option.mask),
    dns: address(Option.dns),
  };
}
