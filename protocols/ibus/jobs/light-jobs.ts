export type LightVariant =
  'LME38' | 'LCM' | 'LCM_A' | 'LCM II' | 'LCM III' | 'LCM IV' | 'LSZ' | 'LSZ 2' | 'LM2';

export function lightVariant(diagnosticIndex: number, codingIndex: number): LightVariant | null {
  if (diagnosticIndex < 0x10) return 'LME38';
  if (diagnosticIndex >> 4 === 0x2) return 'LSZ';
  if (diagnosticIndex >> 4 === 0x3) return 'LSZ 2';
  const byCoding: Record<number, LightVariant> = { 0x16: 'LCM II', 0x17: 'LCM III' };
  const byIndex: Record<number, LightVariant | undefined> = {
    0x10: 'LCM',
    0x11: 'LCM_A',
    0x12: byCoding[codingIndex],
    0x13: 'LCM III',
    0x14: 'LCM IV',
    0x40: 'LM2',
  };
  return byIndex[diagnosticIndex] ?? null;
}

/** A side of the car. */
export type Side = 'left' | 'right';

export interface LightOutputs {
  indicator: Side | null;
  parkingLamps: boolean;
}

/** A job overrides these inputs too, so it must repeat what the module has just measured. */
export type LightInputs = Record<'dimmer' | 'frontLoad' | 'rearLoad' | 'photocell', number>;

/** Values by their place in a job's block. */
type Bytes = Record<number, number>;

interface Block {
  size: number;
  always?: Bytes;
  left: Bytes;
  right: Bytes;
  parkingLamps: Bytes;
  inputs: Partial<Record<keyof LightInputs, number>>;
}

const LME38: Block = {
  size: 12,
  left: { 0: 0x01 },
  right: { 0: 0x02 },
  parkingLamps: { 2: 0x02, 3: 0x40 },
  inputs: { dimmer: 7 },
};
const EARLY_LCM: Block = {
  size: 12,
  left: { 1: 0x01 },
  right: { 1: 0x02 },
  parkingLamps: { 5: 0x01, 6: 0x20 },
  inputs: { dimmer: 9, rearLoad: 10 },
};
const LATE_LCM: Block = { ...EARLY_LCM, left: { 2: 0x80 }, right: { 2: 0x40 } };
const LSZ: Block = {
  size: 15,
  always: { 2: 0xff, 3: 0xff },
  left: { 3: 0x50 },
  right: { 3: 0x80 },
  parkingLamps: { 4: 0x02, 5: 0x08 },
  inputs: { frontLoad: 7, dimmer: 9, rearLoad: 10, photocell: 11 },
};

const BLOCKS: Record<LightVariant, Block> = {
  LME38,
  LCM: EARLY_LCM,
  LCM_A: EARLY_LCM,
  'LCM II': LATE_LCM,
  'LCM III': LATE_LCM,
  'LCM IV': LATE_LCM,
  LSZ,
  'LSZ 2': LSZ,
  LM2: LSZ,
};

const INPUTS_SIZE = 32;
const LME38_INPUTS_SIZE = 22;

/** Reads the data of a reply to `readInputs`; `undefined` for a reply to anything else. */
export function readLightInputs(data: readonly number[]): LightInputs | undefined {
  const at = (place: number): number => data[place] ?? 0;
  if (data.length === INPUTS_SIZE) {
    return { frontLoad: at(7), dimmer: at(15), rearLoad: at(16), photocell: at(18) };
  }
  if (data.length === LME38_INPUTS_SIZE) {
    return { frontLoad: 0, dimmer: at(19), rearLoad: 0, photocell: 0 };
  }
  return undefined;
}

function outputBytes(block: Block, { indicator, parkingLamps }: LightOutputs): number[] {
  const bytes: Bytes = {
    ...block.always,
    ...(indicator && block[indicator]),
    ...(parkingLamps && block.parkingLamps),
  };
  return Array.from({ length: block.size }, (_, place) => bytes[place] ?? 0);
}

/** The data of the `driveOutputs` job that switches these outputs on. */
export function lightJob(
  variant: LightVariant,
  outputs: LightOutputs,
  inputs: LightInputs,
): number[] {
  const data = outputBytes(BLOCKS[variant], outputs);
  for (const [input, place] of Object.entries(BLOCKS[variant].inputs)) {
    data[place] = inputs[input as keyof LightInputs];
  }
  return data;
}

const EVERY_OUTPUT: LightOutputs[] = ([null, 'left', 'right'] as const).flatMap((indicator) =>
  [false, true].map((parkingLamps) => ({ indicator, parkingLamps })),
);

/** What a job switches on in this variant; `undefined` if it touches any other output. */
export function readLightJob(
  variant: LightVariant,
  data: readonly number[],
): LightOutputs | undefined {
  const block = BLOCKS[variant];
  if (data.length !== block.size) return undefined;
  const inputPlaces = Object.values(block.inputs);
  return EVERY_OUTPUT.find((outputs) =>
    outputBytes(block, outputs).every(
      (byte, place) => byte === data[place] || inputPlaces.includes(place),
    ),
  );
}
