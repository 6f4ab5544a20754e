export interface Indicators {
  /** 1 with a network. */
  service: number;
  /** 1 while a call is active or held. */
  call: number;
  /** 1 incoming, 2 dialling, 3 alerting. */
  callSetup: number;
  /** 1 a held and an active call, 2 only a held one. */
  callHeld: number;
  /** 0 to 5. */
  signal: number;
  roaming: number;
  /** 0 to 5. */
  battery: number;
}

const KNOWN = new Map<string, { name: keyof Indicators; most: number }>([
  ['service', { name: 'service', most: 1 }],
  ['call', { name: 'call', most: 1 }],
  ['callsetup', { name: 'callSetup', most: 3 }],
  // The spelling of HFP 0.96, which some phones still list.
  ['call_setup', { name: 'callSetup', most: 3 }],
  ['callheld', { name: 'callHeld', most: 2 }],
  ['signal', { name: 'signal', most: 5 }],
  ['roam', { name: 'roaming', most: 1 }],
  ['battchg', { name: 'battery', most: 5 }],
]);

/** The names in the answer to `AT+CIND=?`, however their ranges are written. */
export function indicatorOrder(text: string): string[] {
  return Array.from(text.matchAll(/\(\s*"?([a-z][\w ]*)"?\s*,/gi), ([, name = '']) =>
    name.trim().toLowerCase(),
  );
}

/** One value under its name here. Nothing for an indicator that is unknown or out of range. */
export function namedIndicator(
  listedName: string | undefined,
  value: number | undefined,
): Partial<Indicators> {
  const known = KNOWN.get(listedName ?? '');
  return known && value !== undefined && value <= known.most ? { [known.name]: value } : {};
}
