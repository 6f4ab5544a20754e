/** What a phone can do, in the order of the bits of `+BRSF`. */
export const GATEWAY_FEATURES = [
  'threeWayCalling',
  'noiseReduction',
  'voiceRecognition',
  'inBandRing',
  'voiceTag',
  'rejectCall',
  'enhancedCallStatus',
  'enhancedCallControl',
  'extendedErrors',
  'codecNegotiation',
  'hfIndicators',
  'escoS4',
] as const;

/** A hands-free feature that a phone may have. */
export type GatewayFeature = (typeof GATEWAY_FEATURES)[number];

export function gatewayFeatures(bits: number): GatewayFeature[] {
  return GATEWAY_FEATURES.filter((_, bit) => bits & (1 << bit));
}

/** The bits of `AT+BRSF` that the bridge claims on a link that it sets up itself. */
export const HANDS_FREE_FEATURES = {
  threeWayCalling: 0x02,
  callerId: 0x04,
  voiceRecognition: 0x08,
  remoteVolume: 0x10,
  enhancedCallStatus: 0x20,
  enhancedCallControl: 0x40,
  codecNegotiation: 0x80,
};

/** The argument of `AT+CHLD`. An `x` stands for a call's index. */
export const HOLD_CODES = {
  releaseHeld: '0',
  releaseActive: '1',
  releaseCall: '1x',
  swap: '2',
  consultCall: '2x',
  merge: '3',
  transfer: '4',
} as const;

/** What `AT+CHLD` can do with held and waiting calls. */
export type HoldService = keyof typeof HOLD_CODES;

export const CODEC_IDS = { cvsd: 1, msbc: 2, lc3: 3 } as const;

/** The codec of a call's sound. */
export type VoiceCodec = keyof typeof CODEC_IDS;

/** In the order of their codes in `AT+BTRH`. */
export const RESPONSE_HOLD_ACTIONS = ['hold', 'accept', 'reject'] as const;

/** What `AT+BTRH` can do with an incoming call. */
export type ResponseHoldAction = (typeof RESPONSE_HOLD_ACTIONS)[number];

/** The device that a hands-free gain applies to. */
export type GainTarget = 'speaker' | 'microphone';

export const MAX_GAIN = 15;
