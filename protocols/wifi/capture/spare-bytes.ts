import { CRC_LENGTH } from '../crc.js';
import { Flag, FrameType, headerLengthAt, MacHeader } from '../mac-header.js';
import { fixedLength, isAction } from '../management.js';
import { Ethertype, ethertypeOf, SNAP_LENGTH } from '../msdu.js';
import { type Span, spanIn } from '../span.js';

const BODILESS_CONTROL: number[] = [FrameType.ack, FrameType.cts, FrameType.rts, FrameType.psPoll];
const EAPOL_HEADER = 4;
/** A shorter packet may have been padded on its way over Ethernet. */
const SHORTEST_UNPADDED = 46;

/** How many bytes follow the end that a frame's own length fields give. Undefined if it has none. */
export function spareBytesOf(frame: Span): number | undefined {
  const { bytes, start, end } = frame;
  const body = spanIn(frame, start + headerLengthAt(bytes, start), end);
  if (body.start > end) return undefined;
  const header = new MacHeader(bytes, start);
  if (header.kind === 'control') {
    return BODILESS_CONTROL.includes(header.type) ? end - body.start : undefined;
  }
  if (header.has(Flag.protected) || header.isFragment || header.isAmsdu) return undefined;
  if (header.kind === 'management') return afterElements(header.type, body);
  return header.carriesMsdu ? afterPacket(body) : end - body.start;
}

function afterElements(type: number, { view, start, end }: Span): number | undefined {
  // These have fields of their own, except under open-system authentication.
  if (isAction(type) || start + fixedLength(type) > end) return undefined;
  if (type === FrameType.authentication && view.getUint16(start) !== 0) return undefined;
  let at = start + fixedLength(type);
  while (at + CRC_LENGTH < end) at += 2 + view.getUint8(at + 1);
  if (at + CRC_LENGTH !== end) return at === end ? 0 : undefined;
  // The last four bytes may be an element, or two.
  const [id, length] = [view.getUint8(at), view.getUint8(at + 1)];
  const mayBeElements = length === 2 || (id !== 0 && length === 0 && view.getUint8(at + 3) === 0);
  return mayBeElements ? undefined : CRC_LENGTH;
}

function afterPacket(body: Span): number | undefined {
  const type = ethertypeOf(body);
  const packet = body.start + SNAP_LENGTH;
  if ((type !== Ethertype.ipv4 && type !== Ethertype.eapol) || packet + 4 > body.end) {
    return undefined;
  }
  const length = body.view.getUint16(packet + 2) + (type === Ethertype.eapol ? EAPOL_HEADER : 0);
  const available = body.end - packet;
  return available === SHORTEST_UNPADDED && length < available ? undefined : available - length;
}
