/** Why a receiver drops a frame, in the order of its checks. */
export const DROP_REASONS = {
  'not-802.11': 'the record is of another link type',
  'cut-short': 'the snap length cut it, so it can be neither verified nor decrypted',
  malformed: 'a header or body is too short or contradicts itself',
  'too-long': 'it is longer than any MPDU may be',
  'bad-version': 'the protocol version is not 0; usually noise',
  'bad-fcs': 'the frame check sequence fails',
  unsupported: 'an extension frame, or a management frame in fragments',
  'ring-overflow': 'the receive ring was full',
  'not-for-us': 'it is addressed to another receiver',
  'not-received': 'only the sniffer got it; the receiver missed this copy',
  'table-full': 'the station table has no room for the sender',
  'bad-mic': 'it fails the MIC or ICV under every key of the link',
  duplicate: 'a repeat of a data frame that had arrived',
  'repeated-management': 'a repeat of a management frame that had arrived',
  'not-associated': 'the port is closed: the sender is not associated',
  'behind-window': 'the reorder window had moved past it',
  'no-key': 'it is protected, and its key is not known',
  'wrong-key': 'it is protected, and the key given fails the handshake',
  replay: 'its packet number does not exceed the last one accepted',
  'group-fragment': 'group-addressed frames may not be fragmented',
  'fragment-orphan': 'the fragment before it is missing',
  'fragment-mismatch': 'its fragments differ in key or kind, or their packet numbers skip',
  'fragment-evicted': 'the reassembly pool was full, and it was the oldest',
  'fragment-incomplete': 'the rest of its fragments did not come in time',
  'michael-failure': 'it fails the Michael MIC',
  countermeasures: 'TKIP is suspended after two Michael failures',
  'bad-amsdu': 'the A-MSDU is malformed, forged or not allowed here',
  'port-controlled': 'the port is controlled, and passes only its control ethertype',
  unprotected: 'it is in the clear on a protected link',
  'misaddressed-eapol': 'EAPOL for another device is never forwarded',
  'own-multicast': "the station's own multicast, sent back by the access point",
  'device-down': 'the network device is closed, blocked or detached',
  filtered: "the network device's address filter refuses it",
} as const;

export type DropReason = keyof typeof DROP_REASONS;

export type Outcome =
  | 'delivered'
  /** A fragment of an MSDU that was delivered with its last fragment. */
  | 'reassembled'
  | 'management'
  | 'control'
  /** A data frame with no body. */
  | 'null';

/** What became of a frame. Each has exactly one. */
export type Fate = Outcome | DropReason;

export type DropCounts = Partial<Record<DropReason, number>>;

export function isDrop(fate: Fate): fate is DropReason {
  return fate !== 'delivered' && fate in DROP_REASONS;
}
