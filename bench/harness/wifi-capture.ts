import { closeSync, openSync, writeFileSync } from 'node:fs';

import { PcapEncoder } from '../../protocols/wifi/capture/pcap-encoder.js';
import { LinkType, RadiotapFlag } from '../../protocols/wifi/capture/radio-header.js';
import { withCrc } from '../../protocols/wifi/crc.js';
import { Ethertype, toMsduBody } from '../../protocols/wifi/msdu.js';
import { masterKeyOf } from '../../protocols/wifi/security/key-derivation.js';
import { buildIp, buildUdp, Protocol } from '../../sim/wifi/internet/ip.js';
import { ScriptedLink } from '../../sim/wifi/scripted-link.js';

export const NETWORK = { ssid: 'benchmark', passphrase: 'measure-twice' };

const RADIOTAP = Buffer.of(0, 0, 9, 0, 0x02, 0, 0, 0, RadiotapFlag.fcs);
const FRAME_GAP_US = 200;
const FRAMES_A_WRITE = 1000;
const HANDSHAKE_PACKETS = 4;

/**
 * Writes a CCMP download inside a BlockAck agreement, as radiotap with FCS. Nothing is out of order,
 * since airdecap-ng does not reorder. Returns how many packets a receiver delivers.
 */
export function writeCapture(path: string, bytes: number, datagramLength: number): number {
  const link = new ScriptedLink({ ...NETWORK, pmk: masterKeyOf(NETWORK.passphrase, NETWORK.ssid) });
  const segment = buildUdp(9, 9, Buffer.alloc(datagramLength, 'dashbridge'));
  const payload = buildIp({
    source: '192.0.2.1',
    destination: '192.0.2.2',
    protocol: Protocol.udp,
    segment,
  });
  const body = toMsduBody({ type: Ethertype.ipv4, payload });
  const encoder = new PcapEncoder(LinkType.radiotap);
  let stamp = 1_700_000_000e6;
  const add = (mpdu: Buffer): void =>
    encoder.add((stamp += FRAME_GAP_US), Buffer.concat([RADIOTAP, withCrc(mpdu)]));

  [link.beacon(), ...link.associate(), ...link.handshake(), ...link.agree()].forEach(add);
  const file = openSync(path, 'w');
  let packets = HANDSHAKE_PACKETS;
  for (let written = 0; written < bytes; packets += FRAMES_A_WRITE) {
    for (let count = 0; count < FRAMES_A_WRITE; count++) add(link.data(body));
    const batch = encoder.take();
    writeFileSync(file, batch);
    written += batch.length;
  }
  closeSync(file);
  return packets;
}
