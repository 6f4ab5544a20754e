import { type Codecs, type Extra, extraFrom, opaque } from '../codec.js';
import { type Codes, codes, type NameIn } from '../fields.js';
import type { ButtonAction } from './wheel.js';

const BUTTONS = codes({
  preset1: 0x11,
  preset2: 0x01,
  preset3: 0x12,
  preset4: 0x02,
  preset5: 0x13,
  preset6: 0x03,
  next: 0x00,
  previous: 0x10,
  mode: 0x23,
  modeForward: 0x33,
  fm: 0x31,
  am: 0x21,
  display: 0x30,
  menu: 0x34,
  clock: 0x07,
  power: 0x06,
  tone: 0x04,
  select: 0x20,
  tapeSide: 0x14,
  eject: 0x24,
  rds: 0x22,
  tp: 0x32,
  knob: 0x05,
  telephone: 0x08,
});
const WIDE_BUTTONS = codes({ select: 0x0f, info: 0x38 });
const ACTIONS = codes({ press: 0x00, hold: 0x40, release: 0x80 });
const ACTION_MASK = 0xc0;
const CLOCKWISE = 0x80;
const LAMP = codes({ off: 0x00, on: 0xff });
const TAPE = codes({ empty: 0x05, loaded: 0x06 });

/** A button of the board monitor. */
export type MonitorButton = NameIn<typeof BUTTONS>;

export type MonitorMessage =
  | { type: 'monitorButton'; button: MonitorButton; action: ButtonAction }
  /** The keys that only the 16:9 monitor has. */
  | { type: 'wideMonitorButton'; button: NameIn<typeof WIDE_BUTTONS>; action: ButtonAction }
  | { type: 'monitorKnob'; clockwise: boolean; steps: number }
  | { type: 'radioLamp'; on: boolean }
  | { type: 'tapeControl'; data: readonly number[] }
  | ({ type: 'tapeStatus'; tape: NameIn<typeof TAPE> | number } & Extra);

function readButton<Name extends string>(buttons: Codes<Name>, byte: number) {
  const button = buttons.name(byte & ~ACTION_MASK);
  const action = ACTIONS.name(byte & ACTION_MASK);
  return button && action && { button, action };
}

export const monitorCodecs: Codecs<MonitorMessage> = {
  monitorButton: {
    command: 0x48,
    size: 1,
    decode: ([byte]) => readButton(BUTTONS, byte),
    encode: ({ button, action }) => [BUTTONS.code(button) | ACTIONS.code(action)],
  },
  wideMonitorButton: {
    command: 0x47,
    size: 2,
    decode: ([, byte]) => readButton(WIDE_BUTTONS, byte),
    encode: ({ button, action }) => [0, WIDE_BUTTONS.code(button) | ACTIONS.code(action)],
  },
  monitorKnob: {
    command: 0x49,
    size: 1,
    decode: ([byte]) => ({ clockwise: (byte & CLOCKWISE) !== 0, steps: byte & 0x0f }),
    encode: ({ clockwise, steps }) => [(clockwise ? CLOCKWISE : 0) | steps],
  },
  radioLamp: {
    command: 0x4a,
    size: 1,
    decode([byte]) {
      const lamp = LAMP.name(byte);
      return lamp && { on: lamp === 'on' };
    },
    encode: ({ on }) => [LAMP.code(on ? 'on' : 'off')],
  },
  tapeControl: opaque(0x4a),
  tapeStatus: {
    command: 0x4b,
    size: 1,
    decode: (data) => ({ tape: TAPE.nameOrCode(data[0]), ...extraFrom(data, 1) }),
    encode: ({ tape, extra = [] }) => [TAPE.code(tape), ...extra],
  },
};
