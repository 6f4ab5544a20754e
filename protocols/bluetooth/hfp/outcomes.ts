/** The lines that end a command, other than `+CME ERROR`. */
export const FINAL_RESULTS = {
  OK: 'ok',
  ERROR: 'error',
  'NO CARRIER': 'noCarrier',
  BUSY: 'busy',
  'NO ANSWER': 'noAnswer',
  DELAYED: 'delayed',
  BLACKLISTED: 'blacklisted',
  // The word that HFP 1.9 uses for the same result.
  REJECTLISTED: 'blacklisted',
} as const;

export interface FinalResult {
  outcome: (typeof FINAL_RESULTS)[keyof typeof FINAL_RESULTS] | 'cme';
  /** With `cme`: the phone's error number. */
  cme?: number;
}

/** The meaning of each `+CME ERROR` code. */
export const CME_ERRORS: Readonly<Record<number, string>> = {
  0: 'the phone failed',
  1: 'there is no connection to the phone',
  3: 'it is not allowed',
  4: 'it is not supported',
  5: 'the phone wants the PIN that ties it to its SIM',
  10: 'there is no SIM',
  11: 'the SIM wants its PIN',
  12: 'the SIM wants its PUK',
  13: 'the SIM failed',
  14: 'the SIM is busy',
  16: 'the password is wrong',
  17: 'the SIM wants its PIN2',
  18: 'the SIM wants its PUK2',
  20: 'the memory is full',
  21: 'there is no such index',
  23: 'the memory failed',
  24: 'the text is too long',
  25: 'the text has characters that are not allowed',
  26: 'the number is too long',
  27: 'the number has characters that are not allowed',
  30: 'there is no network',
  31: 'the network did not answer',
  32: 'the network allows emergency calls only',
};

const REASONS = {
  ok: 'it is done',
  error: 'the phone refused',
  noCarrier: 'the call could not be made',
  busy: 'the line is busy',
  noAnswer: 'nobody answered',
  delayed: 'the number may not be called again yet',
  blacklisted: 'the number is barred',
};

export function describeResult({ outcome, cme }: FinalResult): string {
  if (outcome !== 'cme') return REASONS[outcome];
  if (cme === undefined) return REASONS.error;
  return CME_ERRORS[cme] ?? `the phone reported error ${cme}`;
}
