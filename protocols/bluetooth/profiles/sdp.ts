// The one transaction of the Service Discovery Protocol that finds records and reads them whole.
import { Failure } from '../../kernel/failure.js';
import {
  bigEndian,
  type DataElement,
  decodeElements,
  encodeElement,
  itemsOf,
  numberOf,
  readBigEndian,
  sequence,
  uint16,
  uint32,
  uuid,
} from './data-element.js';

export const SDP_PSM = 1;

/** Values by attribute id. */
export type ServiceRecord = ReadonlyMap<number, DataElement>;

export interface SearchRequest {
  transaction: number;
  service: number;
  /** From the previous part of the answer. Empty at first. */
  continuation: Uint8Array;
}

export interface SearchResponse {
  transaction: number;
  part: Uint8Array;
  /** Empty in the last part. */
  continuation: Uint8Array;
}

const [ERROR, REQUEST, RESPONSE] = [1, 6, 7];
const HEADER_BYTES = 5;
const LONGEST_PART = 0xffff;
const ALL_ATTRIBUTES = encodeElement(sequence(uint32(0xffff)));

export function encodeRequest({ transaction, service, continuation }: SearchRequest): Uint8Array {
  const pattern = encodeElement(sequence(uuid(service)));
  const parameters = [...pattern, ...bigEndian(LONGEST_PART, 2), ...ALL_ATTRIBUTES];
  return encodePdu(REQUEST, transaction, parameters, continuation);
}

/** Reads what `encodeRequest` writes: a search for one service, with all of its attributes. */
export function decodeRequest(pdu: Uint8Array): SearchRequest {
  const patternEnd = HEADER_BYTES + 2 + (pdu[HEADER_BYTES + 1] ?? 0);
  const [pattern] = decodeElements(pdu.subarray(HEADER_BYTES, patternEnd));
  return {
    transaction: readBigEndian(pdu.subarray(1, 3)),
    service: numberOf(itemsOf(pattern)[0]) ?? 0,
    continuation: pdu.subarray(patternEnd + 2 + ALL_ATTRIBUTES.length + 1),
  };
}

export function encodeResponse({ transaction, part, continuation }: SearchResponse): Uint8Array {
  return encodePdu(RESPONSE, transaction, [...bigEndian(part.length, 2), ...part], continuation);
}

export function decodeResponse(pdu: Uint8Array): SearchResponse {
  const partStart = HEADER_BYTES + 2;
  const first = readBigEndian(pdu.subarray(HEADER_BYTES, partStart));
  if (pdu[0] === ERROR) throw new Failure(`The service search was refused with error ${first}`);
  const partEnd = partStart + first;
  const continuation = pdu.subarray(partEnd + 1);
  if (pdu[0] !== RESPONSE || pdu[partEnd] !== continuation.length) {
    throw new Failure('The answer to the service search is damaged');
  }
  const transaction = readBigEndian(pdu.subarray(1, 3));
  return { transaction, part: pdu.subarray(partStart, partEnd), continuation };
}

export function encodeRecords(records: ServiceRecord[]): Uint8Array {
  const lists = records.map((record) =>
    sequence(...[...record].flatMap(([id, value]) => [uint16(id), value])),
  );
  return Uint8Array.from(encodeElement(sequence(...lists)));
}

/** Takes the parts of an answer, joined. */
export function decodeRecords(bytes: Uint8Array): ServiceRecord[] {
  return itemsOf(decodeElements(bytes)[0]).map((list) => {
    const record = new Map<number, DataElement>();
    itemsOf(list).forEach((value, index, items) => {
      const id = index % 2 ? numberOf(items[index - 1]) : undefined;
      if (id !== undefined) record.set(id, value);
    });
    return record;
  });
}

function encodePdu(
  type: number,
  transaction: number,
  parameters: number[],
  continuation: Uint8Array,
): Uint8Array {
  const body = [...parameters, continuation.length, ...continuation];
  return Uint8Array.from([
    type,
    ...bigEndian(transaction, 2),
    ...bigEndian(body.length, 2),
    ...body,
  ]);
}
