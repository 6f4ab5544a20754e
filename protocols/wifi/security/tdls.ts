// Tunnelled direct link setup (802.11-2020, 11.20 and 12.7.8): two stations agree, through their access
// point, to talk to each other directly. Their key needs no secret but the nonces in those messages.
import { createHash } from 'node:crypto';

import { ADDRESS_LENGTH, type MacAddress, readAddress } from '../address.js';
import {
  buildElement,
  type Element,
  ElementId,
  findElement,
  parseElements,
  parseSecurity,
} from '../elements.js';
import { Category, Status } from '../management.js';
import { cmac } from './cmac.js';
import { parseTransition } from './fast-transition.js';
import { kdf } from './key-derivation.js';
import { KEY_LENGTHS, TemporalKey } from './temporal-key.js';

const PAYLOAD_TYPE = 2;
const Action = { response: 1, confirm: 2, teardown: 3 } as const;
/** Where the elements begin, counted from the payload type. */
const ELEMENTS_AT = new Map<number | undefined, number>([
  [Action.response, 8],
  [Action.confirm, 6],
  [Action.teardown, 5],
]);
/** A status, or in a teardown a reason. */
const CODE_AT = 3;
const CONFIRMATION_KEY_LENGTH = 16;

export type DirectLinkChange = { ends: readonly [MacAddress, MacAddress] } & (
  | {
      type: 'setUp';
      /** Each call makes a key with counters of its own. Undefined on an open network. */
      createKey: (() => TemporalKey) | undefined;
    }
  | { type: 'tornDown'; reason: number }
);

/** Reads a payload of the TDLS ethertype. Undefined if it changes no link, or fails its MIC. */
export function parseDirectLinkChange(payload: Buffer): DirectLinkChange | undefined {
  const [payloadType, category, action = 0] = payload;
  const elementsAt = ELEMENTS_AT.get(action);
  if (payloadType !== PAYLOAD_TYPE || category !== Category.tdls || !elementsAt) return undefined;
  const elements = parseElements(payload.subarray(elementsAt));
  const link = findElement(elements, ElementId.linkIdentifier);
  if (link?.length !== 3 * ADDRESS_LENGTH) return undefined;
  const ends = [readAddress(link, ADDRESS_LENGTH), readAddress(link, 2 * ADDRESS_LENGTH)] as const;
  const code = payload.readUInt16LE(CODE_AT);
  if (action === Action.teardown) return { type: 'tornDown', ends, reason: code };
  if (code !== Status.success) return undefined;
  if (!parseSecurity(elements)) return { type: 'setUp', ends, createKey: undefined };
  const createKey = deriveKey(elements, link, action + 1);
  return createKey && { type: 'setUp', ends, createKey };
}

function deriveKey(elements: Element[], link: Buffer, message: number) {
  const security = parseSecurity(elements);
  const transition = security && parseTransition(elements, security.akm);
  const cipher = security?.pairwise;
  if (!transition || !cipher) return undefined;
  const inOrder = (...pair: Buffer[]): Buffer[] => pair.sort((one, other) => one.compare(other));
  const address = (index: number): Buffer =>
    link.subarray(index * ADDRESS_LENGTH, (index + 1) * ADDRESS_LENGTH);
  const [bssid, initiator, responder] = [address(0), address(1), address(2)];

  const input = createHash('sha256')
    .update(Buffer.concat(inOrder(...transition.nonces)))
    .digest();
  const context = Buffer.concat([...inOrder(initiator, responder), bssid]);
  const length = CONFIRMATION_KEY_LENGTH + KEY_LENGTHS[cipher];
  const tpk = kdf('sha256', input, 'TDLS PMK', context, length);

  const whole = (id: number): Buffer => buildElement(id, findElement(elements, id) ?? Buffer.of());
  const signed = Buffer.concat([
    initiator,
    responder,
    Buffer.of(message),
    ...[ElementId.linkIdentifier, ElementId.rsn, ElementId.timeoutInterval].map(whole),
    // Its MIC follows the id, the length and the MIC control field.
    whole(ElementId.fastTransition).fill(0, 4, 4 + transition.mic.length),
  ]);
  if (!cmac(tpk.subarray(0, CONFIRMATION_KEY_LENGTH), signed).equals(transition.mic))
    return undefined;
  // Real stations begin a direct link at packet number 0, and their peers answer that frame.
  return () =>
    new TemporalKey(cipher, tpk.subarray(CONFIRMATION_KEY_LENGTH), { lastPacketNumber: -1 });
}
