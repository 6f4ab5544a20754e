import type { MacAddress } from '../../../protocols/wifi/address.js';
import { buildAcknowledge, DhcpPort } from './dhcp.js';
import {
  ALL_HOSTS,
  buildEcho,
  buildUdp,
  EchoType,
  type IpPacket,
  parseEcho,
  parseUdp,
  Protocol,
} from './ip.js';

/** The discard service, which the numbered datagrams go to. */
export const STREAM_PORT = 9;
const FIRST_LEASE = 100;

/** The network behind an access point: it leases addresses and answers pings. */
export class Gateway {
  readonly #subnet: string;
  #nextDatagram = 0;

  constructor(
    readonly ip: string,
    private readonly leases: boolean,
  ) {
    this.#subnet = ip.slice(0, ip.lastIndexOf('.') + 1);
  }

  /** By the station's place in the table, so that no two share one. */
  addressOf(index: number): string {
    return `${this.#subnet}${FIRST_LEASE + index}`;
  }

  answer(packet: IpPacket, client: MacAddress, index: number): IpPacket | undefined {
    const { ip } = this;
    if (this.leases && parseUdp(packet, DhcpPort.server)) {
      const lease = { ip: this.addressOf(index), gateway: ip, mask: '255.255.255.0', dns: ip };
      const segment = buildUdp(DhcpPort.server, DhcpPort.client, buildAcknowledge(client, lease));
      return { source: ip, destination: ALL_HOSTS, protocol: Protocol.udp, segment };
    }
    const echo = parseEcho(packet, EchoType.request);
    const { source, destination } = packet;
    // It stands for the whole internet, but for no other host of its own subnet.
    if (!echo || (destination !== ip && destination.startsWith(this.#subnet))) return undefined;
    const segment = buildEcho(EchoType.reply, echo.sequence, echo.size);
    return { source: destination, destination: source, protocol: Protocol.icmp, segment };
  }

  nextDatagram(destination: string): IpPacket {
    const number = Buffer.alloc(4);
    number.writeUInt32BE(this.#nextDatagram++ >>> 0);
    const segment = buildUdp(STREAM_PORT, STREAM_PORT, number);
    return { source: this.ip, destination, protocol: Protocol.udp, segment };
  }
}
