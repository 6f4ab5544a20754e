/** The body modules. Those of the Mini, BC1 and BC1RD, also run its lights and windows. */
export type BodyVariant =
  'ZKE4' | 'GM1' | 'GM4' | 'GM5' | 'GM6' | 'ZKE5' | 'ZKE5 S12' | 'BC1' | 'BC1RD';

const INDEXES: [BodyVariant, number[]][] = [
  ['GM1', [0x20, 0x21, 0x22]],
  ['GM4', [0x80, 0x81]],
  ['GM5', [0x25]],
  ['GM6', [0x85]],
  ['ZKE5', [0x40, 0x41, 0x42, 0x50, 0x51, 0x52]],
  ['ZKE5 S12', [0x45, 0x46, 0x55, 0x56]],
  ['BC1', [0xa0]],
  ['BC1RD', [0xa3]],
];

export function bodyVariant(diagnosticIndex: number): BodyVariant | null {
  if (diagnosticIndex < 0x20) return 'ZKE4';
  return INDEXES.find(([, indexes]) => indexes.includes(diagnosticIndex))?.[0] ?? null;
}

export function isMiniBody(variant: BodyVariant | null): boolean {
  return variant === 'BC1' || variant === 'BC1RD';
}

export type LockAction = 'lock' | 'unlock';

export interface LockJob {
  /** The data of a `driveOutputs` job. */
  data: readonly number[];
  /** It presses the central locking button, so a second one undoes the first. */
  toggles: boolean;
}

type LockJobs = Record<LockAction, readonly LockJob[]>;

const drive = (...data: number[]): LockJob => ({ data, toggles: false });
const toggle = (...data: number[]): LockJob => ({ data, toggles: true });

// The ZKE3's "lock all" job is left out: no source says that it does not double-lock.
const EARLY_ZKE3: LockJobs = {
  lock: [toggle(0x00, 0x0b, 0x01)],
  unlock: [toggle(0x00, 0x0b, 0x01)],
};
const LATE_ZKE3: LockJobs = {
  lock: [toggle(0x00, 0x14, 0x01)],
  unlock: [toggle(0x00, 0x14, 0x01)],
};
const ZKE5: LockJobs = {
  lock: [drive(0x4f, 0x01), drive(0x47, 0x01)],
  unlock: [drive(0x45, 0x01), toggle(0x03, 0x01)],
};

const LOCK_JOBS: Partial<Record<BodyVariant, LockJobs>> = {
  GM1: EARLY_ZKE3,
  GM4: EARLY_ZKE3,
  GM5: LATE_ZKE3,
  GM6: LATE_ZKE3,
  ZKE5,
  'ZKE5 S12': ZKE5,
};

/** The jobs to send, in order; none for a variant on which no job is known to be safe. */
export function lockJobs(variant: BodyVariant | null, action: LockAction): readonly LockJob[] {
  return (variant && LOCK_JOBS[variant]?.[action]) ?? [];
}

export type MirrorAction = 'fold' | 'unfold';

/** The driver's and the passenger's door module, which a ZKE3 passes a job on to. */
const DOOR_MODULES = [0x01, 0x02];

// The door modules differ: in an E53, the outputs of the E38 and E39 move the windows.
const E39_MIRRORS = { fold: 0x31, unfold: 0x30 };
const E53_MIRRORS = { fold: 0x39, unfold: 0x3a };

const MIRROR_OUTPUTS: Partial<Record<BodyVariant, Record<MirrorAction, number>>> = {
  GM1: E39_MIRRORS,
  GM5: E39_MIRRORS,
  GM4: E53_MIRRORS,
  GM6: E53_MIRRORS,
};

/** The data of a `driveOutputs` job for each mirror; none for a variant without known ones. */
export function mirrorJobs(variant: BodyVariant | null, action: MirrorAction): number[][] {
  const outputs = variant && MIRROR_OUTPUTS[variant];
  return outputs ? DOOR_MODULES.map((door) => [door, outputs[action], 0x01]) : [];
}
