import { received } from '../../../../machines/ibus/events.js';
import { decodeMessage } from '../../../../protocols/ibus/message.js';
import { toHex } from '../../../../protocols/kernel/hex.js';
import { bytesOf } from '../../../../sim/ibus/shorthand.js';
import { withChecksum } from '../../../support/frames.js';

/** The bus event for source, destination, command and data. */
export function heard(hex: string) {
  const [src, dst, command, ...data] = bytesOf(hex);
  return received(decodeMessage(withChecksum(src, dst, command, data)));
}

export const [KEY_OFF, KEY_ON] = ['off', 'on'].map((position) => ({
  type: 'car.ignition',
  position,
}));

export const settings = (chosen: object) => ({ type: 'car.settings', settings: chosen });

export const modules = (body: string | null, light: string | null) => ({
  type: 'vehicle.modules',
  modules: { body, light },
});

export const messagesSent = (sent) => sent('ibus.send').map(({ frame }) => decodeMessage(frame));

export const hexSent = (sent) => sent('ibus.send').map(({ frame }) => toHex(frame));

export const [TESTER, NO_TESTER] = [['diagnostics'], []].map((rivals) => ({
  type: 'car.rivals',
  rivals,
}));
