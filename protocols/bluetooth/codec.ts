import type { PcmFormat } from './pcm.js';

/** Codec information elements: A2DP 1.3, sections 4.3.2 and 4.5.2. Lists run from the high bit. */
const SBC_RATES = [16_000, 32_000, 44_100, 48_000] as const;
const SBC_CHANNEL_MODES = ['mono', 'dual', 'stereo', 'jointStereo'] as const;
const SBC_BLOCK_LENGTHS = [4, 8, 12, 16] as const;
const SBC_SUBBANDS = [4, 8] as const;
const SBC_ALLOCATIONS = ['snr', 'loudness'] as const;
const AAC_RATES = [
  8_000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 64_000, 88_200, 96_000,
] as const;
const AAC_CHANNELS = [1, 2] as const;
const AAC_MPEG2_LC = 0x80;

export const CODEC_TYPES = { sbc: 0x00, aac: 0x02 } as const;
export const MIN_BITPOOL = 2;
export const MAX_BITPOOL = 250;

export interface SbcConfiguration {
  codec: 'sbc';
  sampleRate: (typeof SBC_RATES)[number];
  channelMode: (typeof SBC_CHANNEL_MODES)[number];
  blockLength: (typeof SBC_BLOCK_LENGTHS)[number];
  subbands: (typeof SBC_SUBBANDS)[number];
  allocation: (typeof SBC_ALLOCATIONS)[number];
  minBitpool: number;
  maxBitpool: number;
}

export interface AacConfiguration {
  codec: 'aac';
  sampleRate: (typeof AAC_RATES)[number];
  channels: (typeof AAC_CHANNELS)[number];
  bitRate: number;
}

export type CodecConfiguration =
  | SbcConfiguration
  | AacConfiguration
  /** A vendor's codec, such as aptX, or an element that is damaged. */
  | { codec: 'other'; codecType: number };

/** What one end can do. SBC is mandatory. */
export interface CodecCapabilities {
  sampleRates: SbcConfiguration['sampleRate'][];
  channelModes: SbcConfiguration['channelMode'][];
  maxBitpool: number;
  aac: boolean;
}

export const USUAL_CAPABILITIES: CodecCapabilities = {
  sampleRates: [...SBC_RATES],
  channelModes: [...SBC_CHANNEL_MODES],
  maxBitpool: 53,
  aac: false,
};

/** The best configuration that both ends have, if there is one. */
export function negotiateCodec(
  ours: CodecCapabilities,
  theirs: CodecCapabilities,
): SbcConfiguration | AacConfiguration | undefined {
  if (ours.aac && theirs.aac) {
    return { codec: 'aac', sampleRate: 44_100, channels: 2, bitRate: 256_000 };
  }
  const sampleRate = SBC_RATES.findLast(
    (rate) => ours.sampleRates.includes(rate) && theirs.sampleRates.includes(rate),
  );
  const channelMode = SBC_CHANNEL_MODES.findLast(
    (mode) => ours.channelModes.includes(mode) && theirs.channelModes.includes(mode),
  );
  if (!sampleRate || !channelMode) return undefined;
  return {
    codec: 'sbc',
    sampleRate,
    channelMode,
    blockLength: 16,
    subbands: 8,
    allocation: 'loudness',
    minBitpool: MIN_BITPOOL,
    maxBitpool: Math.min(ours.maxBitpool, theirs.maxBitpool),
  };
}

export function pcmFormatOf(configuration: SbcConfiguration | AacConfiguration): PcmFormat {
  const isMono =
    configuration.codec === 'sbc'
      ? configuration.channelMode === 'mono'
      : configuration.channels === 1;
  return { sampleRate: configuration.sampleRate, bitDepth: 16, channels: isMono ? 1 : 2 };
}

export function encodeCodec(configuration: SbcConfiguration | AacConfiguration): Uint8Array {
  if (configuration.codec === 'aac') {
    const { sampleRate, channels, bitRate } = configuration;
    const format = (bitOf(AAC_RATES, sampleRate) << 4) | (bitOf(AAC_CHANNELS, channels) << 2);
    return Uint8Array.of(AAC_MPEG2_LC, format >> 8, format, bitRate >> 16, bitRate >> 8, bitRate);
  }
  const { sampleRate, channelMode, blockLength, subbands, allocation } = configuration;
  return Uint8Array.of(
    (bitOf(SBC_RATES, sampleRate) << 4) | bitOf(SBC_CHANNEL_MODES, channelMode),
    (bitOf(SBC_BLOCK_LENGTHS, blockLength) << 4) |
      (bitOf(SBC_SUBBANDS, subbands) << 2) |
      bitOf(SBC_ALLOCATIONS, allocation),
    configuration.minBitpool,
    configuration.maxBitpool,
  );
}

export function decodeCodec(codecType: number, element: Uint8Array): CodecConfiguration {
  const bytes = Buffer.from(element);
  const known =
    (codecType === CODEC_TYPES.sbc && bytes.length >= 4 && decodeSbc(bytes)) ||
    (codecType === CODEC_TYPES.aac && bytes.length >= 6 && decodeAac(bytes));
  return known || { codec: 'other', codecType };
}

function decodeSbc(bytes: Buffer): SbcConfiguration | undefined {
  const bits = bytes.readUInt16BE();
  const sampleRate = chosen(SBC_RATES, bits >> 12);
  const channelMode = chosen(SBC_CHANNEL_MODES, bits >> 8);
  const blockLength = chosen(SBC_BLOCK_LENGTHS, bits >> 4);
  const subbands = chosen(SBC_SUBBANDS, bits >> 2);
  const allocation = chosen(SBC_ALLOCATIONS, bits);
  if (!sampleRate || !channelMode || !blockLength || !subbands || !allocation) return undefined;
  const bitpool = { minBitpool: bytes.readUInt8(2), maxBitpool: bytes.readUInt8(3) };
  return { codec: 'sbc', sampleRate, channelMode, blockLength, subbands, allocation, ...bitpool };
}

function decodeAac(bytes: Buffer): AacConfiguration | undefined {
  const format = bytes.readUInt16BE(1);
  const sampleRate = chosen(AAC_RATES, format >> 4);
  const channels = chosen(AAC_CHANNELS, format >> 2);
  if (!sampleRate || !channels) return undefined;
  return { codec: 'aac', sampleRate, channels, bitRate: bytes.readUIntBE(3, 3) & 0x7fffff };
}

function bitOf<Choice>(choices: readonly Choice[], choice: Choice): number {
  return 1 << (choices.length - 1 - choices.indexOf(choice));
}

function chosen<Choice>(choices: readonly Choice[], bits: number): Choice | undefined {
  return choices.find((choice) => bits & bitOf(choices, choice));
}
