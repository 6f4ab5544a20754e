import { printable } from '../../kernel/printable.js';
import { type Call, CALL_STATUSES, type Party } from './calls.js';
import {
  CODEC_IDS,
  type GainTarget,
  type GatewayFeature,
  gatewayFeatures,
  HOLD_CODES,
  type HoldService,
  MAX_GAIN,
  RESPONSE_HOLD_ACTIONS,
  type ResponseHoldAction,
  type VoiceCodec,
} from './features.js';
import { numberIn, partyIn, splitFields } from './fields.js';
import { indicatorOrder, type Indicators, namedIndicator } from './indicators.js';
import { FINAL_RESULTS, type FinalResult } from './outcomes.js';

/** One line from the phone. */
export type GatewayReport =
  | ({ type: 'hfp.result' } & FinalResult)
  | { type: 'hfp.features'; features: GatewayFeature[] }
  | { type: 'hfp.holdServices'; services: HoldService[] }
  | { type: 'hfp.indicatorOrder'; order: string[] }
  /** All of them when asked, and each one as it changes. */
  | { type: 'hfp.indicators'; values: Partial<Indicators> }
  | { type: 'hfp.ring' }
  | ({ type: 'hfp.caller' } & Party)
  | ({ type: 'hfp.waitingCaller' } & Party)
  | { type: 'hfp.listedCall'; call: Call }
  | { type: 'hfp.responseHold'; action: ResponseHoldAction }
  | { type: 'hfp.operator'; operator: string }
  | ({ type: 'hfp.subscriber'; service: 'voice' | 'fax' | 'unknown' } & Party)
  | ({ type: 'hfp.voiceTag' } & Party)
  | { type: 'hfp.voiceRecognition'; active: boolean }
  | { type: 'hfp.gain'; target: GainTarget; level: number }
  | { type: 'hfp.inBandRing'; provided: boolean }
  /** Without a codec, the phone chose one that is not known here. */
  | { type: 'hfp.codecChosen'; codec?: VoiceCodec }
  | { type: 'hfp.unknownLine'; line: string };

type Parser = (text: string, order: readonly string[]) => GatewayReport | undefined;

const firstNumber = (text: string): number | undefined => numberIn(splitFields(text)[0]);

/** For the results whose first value is a number. */
const numeric =
  (make: (value: number) => GatewayReport | undefined): Parser =>
  (text) => {
    const value = firstNumber(text);
    return value === undefined ? undefined : make(value);
  };

const gain = (target: GainTarget): Parser =>
  numeric((level) => ({ type: 'hfp.gain', target, level: Math.min(level, MAX_GAIN) }));

function keysWhere<Key extends string, Value>(
  table: Record<Key, Value>,
  test: (value: Value) => boolean,
): Key[] {
  return (Object.keys(table) as Key[]).filter((key) => test(table[key]));
}

const PARSERS = new Map<string, Parser>(
  Object.entries<Parser>({
    '+CME ERROR': (text) => {
      const cme = firstNumber(text);
      return { type: 'hfp.result', outcome: 'cme', ...(cme !== undefined && { cme }) };
    },
    '+BRSF': numeric((bits) => ({ type: 'hfp.features', features: gatewayFeatures(bits) })),
    '+CHLD': (text) => {
      const codes: string[] = text.toLowerCase().match(/\dx?/g) ?? [];
      return {
        type: 'hfp.holdServices',
        services: keysWhere(HOLD_CODES, (code) => codes.includes(code)),
      };
    },
    '+CIND': (text, order) => {
      if (text.includes('(')) return { type: 'hfp.indicatorOrder', order: indicatorOrder(text) };
      const values: Partial<Indicators> = {};
      for (const [index, field] of splitFields(text).entries()) {
        Object.assign(values, namedIndicator(order[index], numberIn(field)));
      }
      return { type: 'hfp.indicators', values };
    },
    '+CIEV': (text, order) => {
      const [position = 0, value] = splitFields(text).map(numberIn);
      const values = namedIndicator(order[position - 1], value);
      return Object.keys(values).length > 0 ? { type: 'hfp.indicators', values } : undefined;
    },
    '+CLIP': (text) => {
      const [number, type, , , name] = splitFields(text, 4);
      return { type: 'hfp.caller', ...partyIn(number, type, name) };
    },
    '+CCWA': (text) => {
      const [number, type, , name] = splitFields(text, 3);
      return { type: 'hfp.waitingCaller', ...partyIn(number, type, name) };
    },
    '+CLCC': (text) => {
      const [first, direction, code, , multiparty, number, type, name] = splitFields(text, 7);
      const [index, status] = [numberIn(first), CALL_STATUSES[numberIn(code) ?? -1]];
      if (index === undefined || !status) return undefined;
      const call: Call = {
        index,
        direction: direction === '1' ? 'incoming' : 'outgoing',
        status,
        multiparty: multiparty === '1',
        ...partyIn(number, type, name),
      };
      return { type: 'hfp.listedCall', call };
    },
    '+BTRH': numeric((code) => {
      const action = RESPONSE_HOLD_ACTIONS[code];
      return action && { type: 'hfp.responseHold', action };
    }),
    '+COPS': (text) => ({
      type: 'hfp.operator',
      operator: printable(splitFields(text, 2)[2] ?? '').trim(),
    }),
    '+CNUM': (text) => {
      const [name, number, type, , code] = splitFields(text);
      const service = code === '4' ? 'voice' : code === '5' ? 'fax' : 'unknown';
      return { type: 'hfp.subscriber', service, ...partyIn(number, type, name) };
    },
    '+BINP': (text) => ({ type: 'hfp.voiceTag', ...partyIn(splitFields(text)[0]) }),
    '+BVRA': numeric((state) => ({ type: 'hfp.voiceRecognition', active: state > 0 })),
    '+BSIR': numeric((state) => ({ type: 'hfp.inBandRing', provided: state > 0 })),
    '+VGS': gain('speaker'),
    '+VGM': gain('microphone'),
    '+BCS': numeric((chosen) => {
      const [codec] = keysWhere(CODEC_IDS, (id) => id === chosen);
      return { type: 'hfp.codecChosen', ...(codec && { codec }) };
    }),
  }),
);

const OUTCOMES = new Map(Object.entries(FINAL_RESULTS));

/** `order` names the indicators, as the phone listed them. Never throws. */
export function parseGatewayLine(line: string, order: readonly string[]): GatewayReport {
  // BlueALSA hands on a bare result with a colon in front.
  const bare = line.replace(/^:/, '').trim();
  const word = bare.toUpperCase();
  const outcome = OUTCOMES.get(word);
  if (outcome) return { type: 'hfp.result', outcome };
  if (word === 'RING') return { type: 'hfp.ring' };
  // Gains also come as `+VGS=7`, the headset profile's form.
  const [, name = '', text = ''] = /^([^:=]*)[:=](.*)$/s.exec(bare) ?? [];
  const report = PARSERS.get(name.trim().toUpperCase())?.(text, order);
  return report ?? { type: 'hfp.unknownLine', line: printable(bare) };
}
