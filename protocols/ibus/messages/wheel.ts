import type { Codecs } from '../codec.js';
import { codes, type NameIn } from '../fields.js';

const BUTTONS = codes({ next: 0x01, previous: 0x08, talk: 0x80 });
const ACTIONS = codes({ press: 0x00, hold: 0x10, release: 0x20 });
const ACTION_MASK = 0x30;
const MODES = codes({ radio: 0x00, telephone: 0x40 });

export type ButtonAction = NameIn<typeof ACTIONS>;
export type WheelButton = NameIn<typeof BUTTONS>;

export type WheelMessage =
  | { type: 'wheelButton'; button: WheelButton; action: ButtonAction }
  /** The R/T key. `radio` also comes unprompted at start-up. */
  | { type: 'wheelMode'; mode: NameIn<typeof MODES> };

export const wheelCodecs: Codecs<WheelMessage> = {
  wheelButton: {
    command: 0x3b,
    size: 1,
    decode([byte]) {
      const button = BUTTONS.name(byte & ~ACTION_MASK);
      const action = ACTIONS.name(byte & ACTION_MASK);
      return button && action && { button, action };
    },
    encode: ({ button, action }) => [BUTTONS.code(button) | ACTIONS.code(action)],
  },
  wheelMode: {
    command: 0x3b,
    size: 1,
    decode([byte]) {
      const mode = MODES.name(byte);
      return mode && { mode };
    },
    encode: ({ mode }) => [MODES.code(mode)],
  },
};
