import { Address } from '../address.js';
import { type Codecs, type Extra, extraFrom, opaque } from '../codec.js';
import { bits, codes, type NameIn } from '../fields.js';
import type { ButtonAction } from './wheel.js';

const REQUESTS = bits({ background: 0x01, headerOnly: 0x02, newUi: 0x10, newUiBackground: 0x80 });
const RELEASES = bits({ gaveUp: 0x01, headerHidden: 0x02, selectClosed: 0x04, toneClosed: 0x08 });
const ACTIONS = codes({ press: 0x00, hold: 0x20, release: 0x40 });
const ACTION_MASK = 0x60;
const TAKE_PAGE = 0x02;

export type ScreenMessage =
  /** The graphics stage tells the radio how much of the screen it may use. */
  | { type: 'screenRequest'; flags: readonly NameIn<typeof REQUESTS>[] }
  /** The radio says what it has taken off the screen. */
  | { type: 'screenRelease'; flags: readonly NameIn<typeof RELEASES>[] }
  /** The radio's tone or select menu is open. */
  | { type: 'radioMenu'; data: readonly number[] }
  /** A row or key was chosen on the monitor or the MID. */
  | { type: 'menuButton'; layout: number; function: number; key: number; action: ButtonAction }
  /** The user opened a page of the monitor's main menu: key 02, page 0C is Telephone. */
  | { type: 'menuOpened'; key: number; page: number }
  /** The key that was pressed on the MID, and the page that it now shows. */
  | ({ type: 'midMode'; key: number; page: number } & Extra)
  /** The telephone takes or releases its page of the MID. */
  | { type: 'midPage'; take: boolean };

export const screenCodecs: Codecs<ScreenMessage> = {
  screenRequest: {
    command: 0x45,
    size: 1,
    decode: ([byte]) => ({ flags: REQUESTS.read(byte) }),
    encode: ({ flags }) => [REQUESTS.write(flags)],
  },
  screenRelease: {
    command: 0x46,
    size: 1,
    decode: ([byte]) => ({ flags: RELEASES.read(byte) }),
    encode: ({ flags }) => [RELEASES.write(flags)],
  },
  radioMenu: opaque(0x37),
  menuButton: {
    command: 0x31,
    size: 3,
    decode([layout, purpose, byte]) {
      const action = ACTIONS.name(byte & ACTION_MASK);
      return action && { layout, function: purpose, key: byte & ~ACTION_MASK, action };
    },
    encode: ({ layout, function: purpose, key, action }) => [
      layout,
      purpose,
      key | ACTIONS.code(action),
    ],
  },
  menuOpened: {
    command: 0x20,
    size: 2,
    decode: ([key, page], { src }) => (src === Address.GT ? { key, page } : undefined),
    encode: ({ key, page }) => [key, page],
  },
  midMode: {
    command: 0x20,
    size: 2,
    decode: (data) => ({ key: data[0], page: data[1], ...extraFrom(data, 2) }),
    encode: ({ key, page, extra = [] }) => [key, page, ...extra],
  },
  midPage: {
    command: 0x27,
    size: 1,
    decode: ([byte]) => ((byte & ~TAKE_PAGE) === 0 ? { take: byte === TAKE_PAGE } : undefined),
    encode: ({ take }) => [take ? TAKE_PAGE : 0],
  },
};
