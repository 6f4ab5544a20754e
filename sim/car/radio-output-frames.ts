import { type Send, sendMessage } from '../../machines/ibus/events.js';
import { Address } from '../../protocols/ibus/address.js';
import type { IbusMessageOf } from '../../protocols/ibus/message.js';
import type { RadioText, SimSource } from './events.js';
import { type CarModel, hasMonitor } from './models.js';

type Display = CarModel['display'];
export type RadioOutput = Send | RadioText;

const src = Address.RAD;
/** The layouts of radios from before 2001. That of the tone page is made up: no log shows one. */
const OLD_LAYOUTS = { tuner: 0x40, tape: 0x80, changer: 0xc4, tone: 0xe0 };
const LABELS = {
  source: [' 1', '2 ', ' 3', '4 ', ' 5', '6 '],
  tone: ['<BAS', 'S >', '<TRE', 'B >'],
};

const release = (...flags: IbusMessageOf<'screenRelease'>['flags']): Send =>
  sendMessage({ type: 'screenRelease', src, dst: Address.GT, flags });
const lamp = (on: boolean): Send => sendMessage({ type: 'radioLamp', src, dst: Address.BMBT, on });
const resetTape = sendMessage({ type: 'tapeControl', src, dst: Address.BMBT, data: [0x90] });

export const GIVE_UP_SCREEN = release('gaveUp');

export function title(display: Display, subject: SimSource | 'tone', text: string): RadioOutput {
  if (display === 'radio') return { type: 'sim.radioText', text };
  const old = { dst: Address.GT, layout: OLD_LAYOUTS[subject], option: 0x20 };
  const place = {
    mid: { ...old, dst: Address.MID, ...(subject === 'changer' && { layout: OLD_LAYOUTS.tuner }) },
    iris: { dst: Address.IRIS, layout: 0x00, option: 0x30 },
    mir: old,
    videoModule: old,
    mk2: { dst: Address.GT, layout: 0x62, option: 0x30 },
    mk4: { dst: Address.GT, layout: 0x62, option: 0x10 },
  }[display];
  return sendMessage({ type: 'titleText', src, ...place, text });
}

/** What goes with a title: a MID's soft keys, or a field of a late monitor's header. */
export function labels(display: Display, subject: SimSource | 'tone'): Send[] {
  if (display === 'mk4') {
    const field = { layout: 0x62, cursor: 1, field: 1, flags: ['buffer'], text: '     ' } as const;
    return [sendMessage({ type: 'fieldText', src, dst: Address.GT, ...field })];
  }
  if (display !== 'mid') return [];
  const layout = subject === 'changer' ? 0xc0 : OLD_LAYOUTS[subject];
  const text = LABELS[subject === 'tone' ? 'tone' : 'source'].join('\x05');
  const place = { layout, option: 0, field: 0 };
  return [
    sendMessage({ type: 'menuText', src, dst: Address.MID, ...place, flags: ['buffer'], text }),
  ];
}

export function hide(display: Display): Send[] {
  return display === 'videoModule' || display === 'mir'
    ? [release('headerHidden', 'selectClosed', 'toneClosed')]
    : [release('headerHidden'), release('selectClosed', 'toneClosed')];
}

export function switchOn(display: Display): Send[] {
  if (display === 'mk4')
    return [release('toneClosed'), release('selectClosed'), resetTape, lamp(true)];
  if (display === 'mk2') return [release('selectClosed', 'toneClosed'), resetTape, lamp(true)];
  return display === 'videoModule' ? [resetTape, lamp(true)] : [];
}

export function switchOff(display: Display): RadioOutput[] {
  if (hasMonitor(display)) return [lamp(false), ...hide(display)];
  return display === 'mir' ? hide(display) : [title(display, 'tuner', '')];
}

export function openTone(display: Display): RadioOutput[] {
  if (hasMonitor(display)) {
    return [
      sendMessage({ type: 'radioMenu', src, dst: Address.GT, data: [0x82, 0x02, 0x10, 0x00] }),
    ];
  }
  const page = [title(display, 'tone', 'BASS'), ...labels(display, 'tone')];
  const dismissal = sendMessage({ type: 'wheelMode', src, dst: Address.LOC, mode: 'radio' });
  return display === 'radio' ? [dismissal, ...page] : page;
}

export const closeTone = (display: Display): Send[] =>
  hasMonitor(display) ? [release('toneClosed')] : [];
