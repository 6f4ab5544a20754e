import { Address } from '../../../protocols/ibus/address.js';
import type { MonitorButton } from '../../../protocols/ibus/messages/monitor.js';
import {
  type RadioSubject,
  subjectOfLayout,
  subjectOfTitle,
} from '../../../protocols/ibus/radio-text.js';
import type { Received } from '../../ibus/events.js';
import type { DisplayKind } from './events.js';
import { isFromRadioTo } from './radio-writes.js';

export const SCREEN_FRAMES = [
  'ibus.changerRequest',
  'ibus.titleText',
  'ibus.menuText',
  'ibus.screenRequest',
  'ibus.screenRelease',
  'ibus.radioMenu',
  'ibus.menuOpened',
  'ibus.midMode',
  'ibus.menuButton',
  'ibus.monitorButton',
  'ibus.wideMonitorButton',
  'ibus.tvSound',
  'ibus.monitorControl',
  'ibus.telephoneStatus',
] as const;

export type ScreenFrame = Extract<Received, { type: (typeof SCREEN_FRAMES)[number] }>;

/** What a frame says about who is using the screen. */
export type Evidence =
  /** The driver has chosen what is in front. */
  | 'audioChosen'
  | 'navigationChosen'
  | 'telephoneChosen'
  | 'telephoneClosed'
  /** The key that shows the radio's part of a monitor, and hides it. */
  | 'displayKey'
  | 'radioSentBack'
  | 'radioHid'
  | 'radioMenuOpened'
  | 'radioMenuClosed'
  /** Requests to the changer. */
  | 'play'
  | 'seek'
  | 'changerUsed'
  /** The radio will now write its title, whoever is in front. */
  | 'titleDue'
  /** The radio's own text. */
  | 'changerText'
  | 'sourceText'
  | 'pageText'
  | 'unknownText'
  | 'tvSoundOn'
  | 'tvSoundOff'
  | 'pictureOn'
  | 'pictureOff'
  /** Of the car's own telephone: the bridge never hears its own frames. */
  | 'callBegan'
  | 'callEnded';

const MONITOR_TELEPHONE_PAGE = 0x0c;
const MID_PAGE = { family: 0xf0, radio: 0xb0, computer: 0xe0, telephone: 0x8e, closed: 0x8f };
const SOURCE_KEYS: MonitorButton[] = ['mode', 'modeForward', 'fm', 'am'];
/** A CD54 resets its line with this layout, whatever it is doing. */
const LINE_RESET = 0x41;
const DISPLAY_ADDRESS: Record<DisplayKind, number> = {
  radio: Address.IKE,
  mid: Address.MID,
  iris: Address.IRIS,
  mir: Address.GT,
  monitor: Address.GT,
};

function inRequest({ request }: Received<'changerRequest'>): Evidence[] {
  if (request === 'play') return ['play'];
  if (request === 'seekForward' || request === 'seekBack') return ['changerUsed', 'seek'];
  return request === 'status' ? ['titleDue'] : ['changerUsed', 'titleDue'];
}

function inText(subject: RadioSubject | undefined): Evidence[] {
  if (subject === undefined) return [];
  const isNamed = subject === 'changer' || subject === 'page' || subject === 'unknown';
  return [isNamed ? `${subject}Text` : 'sourceText'];
}

/** A page that is not known changes nothing. The low bits of a known one differ between cars. */
function inMidPage(page: number): Evidence[] {
  if (page === MID_PAGE.telephone) return ['telephoneChosen'];
  if (page === MID_PAGE.closed) return ['telephoneClosed'];
  if ((page & MID_PAGE.family) === MID_PAGE.radio) return ['audioChosen'];
  return (page & MID_PAGE.family) === MID_PAGE.computer ? ['navigationChosen'] : [];
}

function inMidLabels(labels: Received<'menuText'>): Evidence[] {
  if (labels.text.trim() === '') return [];
  if (labels.src === Address.IKE && labels.dst === Address.MID) return ['navigationChosen'];
  return isFromRadioTo(Address.MID, labels) ? inText(subjectOfLayout(labels.layout)) : [];
}

function inMonitorKey({ button, action }: Received<'monitorButton'>): Evidence[] {
  if (action !== 'press') return [];
  if (button === 'menu') return ['navigationChosen'];
  if (button === 'display') return ['displayKey'];
  return SOURCE_KEYS.includes(button) ? ['audioChosen'] : [];
}

export function evidenceIn(frame: ScreenFrame, kind: DisplayKind = 'radio'): Evidence[] {
  switch (frame.type) {
    case 'ibus.changerRequest':
      return frame.dst === Address.CDC ? inRequest(frame) : [];
    case 'ibus.titleText': {
      if (!isFromRadioTo(DISPLAY_ADDRESS[kind], frame)) return [];
      const isReset = frame.dst === Address.IKE && frame.layout === LINE_RESET;
      return isReset ? [] : inText(subjectOfTitle(frame));
    }
    case 'ibus.menuText':
      return kind === 'mid' ? inMidLabels(frame) : [];
    case 'ibus.menuButton':
      // A key comes back with the layout of its label.
      return frame.src === Address.MID &&
        frame.dst === Address.RAD &&
        subjectOfLayout(frame.layout) === 'page'
        ? ['pageText']
        : [];
    case 'ibus.screenRequest':
      return [frame.flags.includes('background') ? 'radioSentBack' : 'audioChosen'];
    case 'ibus.screenRelease':
      return frame.flags.some((flag) => flag === 'gaveUp' || flag === 'headerHidden')
        ? ['radioMenuClosed', 'radioHid']
        : ['radioMenuClosed'];
    case 'ibus.radioMenu':
      return ['radioMenuOpened'];
    case 'ibus.wideMonitorButton':
      // INFO opens a list of the radio's with no frame to say so.
      return frame.button === 'info' && frame.action === 'press'
        ? ['radioMenuOpened', 'titleDue']
        : [];
    case 'ibus.menuOpened':
      return [frame.page === MONITOR_TELEPHONE_PAGE ? 'telephoneChosen' : 'navigationChosen'];
    case 'ibus.midMode': {
      const evidence = frame.src === Address.MID ? inMidPage(frame.page) : [];
      return evidence.length > 0 ? [...evidence, 'titleDue'] : [];
    }
    case 'ibus.monitorButton':
      return inMonitorKey(frame);
    case 'ibus.tvSound':
      return [frame.on ? 'tvSoundOn' : 'tvSoundOff'];
    case 'ibus.monitorControl': {
      if (frame.source === 'tv') return ['pictureOn'];
      const isBacklight = frame.src === Address.GT && frame.source === 'navigation';
      return isBacklight ? [] : ['pictureOff'];
    }
    case 'ibus.telephoneStatus':
      return frame.flags.some((flag) => flag === 'inCall' || flag === 'callSetup')
        ? ['callBegan']
        : ['callEnded'];
  }
}
