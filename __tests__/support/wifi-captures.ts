import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';

import { Secret } from '../../protocols/kernel/secret.js';
import { addressBytes } from '../../protocols/wifi/address.js';
import { CaptureParser } from '../../protocols/wifi/capture/capture-parser.js';
import { PcapEncoder } from '../../protocols/wifi/capture/pcap-encoder.js';
import { LinkType, RadiotapFlag } from '../../protocols/wifi/capture/radio-header.js';
import { withCrc } from '../../protocols/wifi/crc.js';
import { alignedTo } from '../../protocols/wifi/fields.js';
import { ETHERNET_HEADER, Ethertype, toMsduBody } from '../../protocols/wifi/msdu.js';
import { CaptureReplay } from '../../sim/wifi/capture-replay.js';
import { ScriptedLink } from '../../sim/wifi/scripted-link.js';

export const START_STAMP = 1_700_000_000e6;
const RADIOTAP = Buffer.of(0, 0, 9, 0, 0x02, 0, 0, 0, RadiotapFlag.fcs);
export const PMK = Buffer.alloc(32, 0x5a);
export const KEYS = { pmks: [new Secret(PMK.toString('hex'))] };
export const STRICT = { settings: { infers: false } };

export const wifiFixture = (...parts: string[]) => resolve('__tests__/fixtures/wifi', ...parts);
/** Of the captures in the fixtures' `cases` folder. */
export const LAB_KEYS = { ssid: 'lab', passphrase: new Secret('lab-secret') };

export const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** A pause between the frames of a script. */
export const wait = (milliseconds) => ({ waitMs: milliseconds });

/** An MSDU that carries its own number. */
export function numbered(number, length = 24) {
  const payload = Buffer.alloc(length, 0x45);
  payload.writeUInt32BE(number);
  return toMsduBody({ type: Ethertype.ipv4, payload });
}

export function buildAmsdu(subframes) {
  return Buffer.concat(
    subframes.map(({ destination, source, body }, index) => {
      const length = ETHERNET_HEADER + body.length;
      const lengthField = Buffer.of(body.length >> 8, body.length);
      return Buffer.concat(
        [addressBytes(destination), addressBytes(source), lengthField, body],
        index < subframes.length - 1 ? alignedTo(4, length) : length,
      );
    }),
  );
}

/** A pcap of frames and pauses, in lists of any depth, 0.1 ms apart. */
export function captureOf(script, linkType = LinkType.radiotap) {
  const encoder = new PcapEncoder(linkType);
  let stamp = START_STAMP;
  for (const step of script.flat(Infinity)) {
    if ('waitMs' in step) stamp += step.waitMs * 1000;
    else {
      const isRadiotap = linkType === LinkType.radiotap;
      encoder.add(stamp, isRadiotap ? Buffer.concat([RADIOTAP, withCrc(step)]) : step);
      stamp += 100;
    }
  }
  return encoder.take();
}

/** The same little-endian pcap, as taken with this snap length. */
export function cutTo(snapLength, capture) {
  const parts = [capture.subarray(0, 24)];
  for (let at = 24; at < capture.length; at += 16 + capture.readUInt32LE(at + 8)) {
    const length = Math.min(capture.readUInt32LE(at + 8), snapLength);
    const record = Buffer.from(capture.subarray(at, at + 16 + length));
    record.writeUInt32LE(length, 8);
    parts.push(record);
  }
  return Buffer.concat(parts);
}

export function replayBytes(bytes, options = {}) {
  const packets = [];
  const fates = [];
  const run = new CaptureReplay({
    keys: KEYS,
    ...options,
    onPacket: (packet, stamp) =>
      packets.push({ ...packet, payload: Buffer.from(packet.payload), stamp }),
    onFate: (fate) => fates.push(fate),
  });
  run.push(bytes);
  const report = run.end();
  return {
    report,
    packets,
    fates,
    /** The numbers of the `numbered` MSDUs, as they were delivered. */
    numbers: packets
      .filter(({ type }) => type === Ethertype.ipv4)
      .map(({ payload }) => payload.readUInt32BE(0)),
    /** What became of the last so many frames. */
    last: (count) => fates.slice(-count).map(({ fate, reason }) => reason ?? fate),
    /** The history of the link from the access point to the station. */
    history: report.links
      .filter(({ receiver }) => receiver === '02:00:00:00:00:02')
      .flatMap(({ history }) =>
        history.map(({ text, inferred }) => (inferred ? `${text}?` : text)),
      ),
  };
}

export function replayFile(path, options = {}) {
  const bytes = readFileSync(path);
  return replayBytes(path.endsWith('.gz') ? gunzipSync(bytes) : bytes, options);
}

/** The frames of a case, without their radio header and FCS. */
export function framesOfCase(name) {
  const frames = [];
  const record = ({ bytes, start, end }) =>
    frames.push(bytes.subarray(start + RADIOTAP.length, end - 4));
  new CaptureParser({ interface: () => undefined, record }).push(
    readFileSync(wifiFixture('cases', name)),
  );
  return frames;
}

export const replayCase = (name, options = {}) =>
  replayFile(wifiFixture('cases', name), { keys: LAB_KEYS, ...options });

export const replay = (script, options = {}) => replayBytes(captureOf(script), options);

/** A link, and the frames that bring it up. Without `security` the network is open. */
export function connected(security?) {
  const link = new ScriptedLink(security && { pmk: PMK, security });
  return { link, start: [link.beacon(), link.associate(), security ? link.handshake() : []] };
}
