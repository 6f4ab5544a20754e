/** The kinds of finding, worst first. */
export const FINDING_KINDS = [
  'join-failed',
  'disconnection',
  'stall',
  /** Frames came after the reorder window had given them up. */
  'late-frames',
  /** Data is numbered from before the start that its ADDBA gave. */
  'start-mismatch',
  /** Something may have gone wrong, but the capture cannot tell. */
  'undecided',
  'retries',
  'sniffer-loss',
  'merged-capture',
] as const;

/** One thing that an engineer wants to know of a capture. */
export interface Finding {
  kind: (typeof FINDING_KINDS)[number];
  /** A sentence that stands by itself. */
  text: string;
  /** The frames to look at, numbered as in Wireshark. */
  firstFrame?: number;
  lastFrame?: number;
  /** How long a stall lasted. */
  milliseconds?: number;
  /** The 802.11 status code of a refusal. */
  status?: number;
  /** The 802.11 reason code of a deauthentication or disassociation. */
  reason?: number | undefined;
}

export function times(count: number): string {
  return count === 1 ? 'once' : count === 2 ? 'twice' : `${count} times`;
}

export function inMilliseconds(value: number): string {
  return `${value.toFixed(1)} ms`;
}
