export type Language = 'de' | 'en' | 'es' | 'et' | 'fr' | 'it' | 'nl' | 'pl' | 'ru';

/** What the driver can change in the menu. The keys are those of the config's `settings` table. */
export interface CarSettings {
  language: Language;
  /** Start the music when a phone connects while the changer is selected. */
  autoplay: boolean;
  /** Off, the radio's own text stays. The menu and callers are still shown. */
  show_titles: boolean;
  /** `once` scrolls a new title through, and then leaves its start. */
  scroll_titles: boolean | 'once';
  /** Repeat the title on the high cluster. */
  cluster_titles: boolean;
  hands_free: boolean;
  quiet_reverse: boolean;
  gps_clock: boolean;
  /** Flashes for one touch of the indicator stalk; 0 is off. @integer @minimum 0 @maximum 8 */
  indicator_flashes: number;
  /** The speed at which the doors lock; 0 is off. @integer @minimum 0 @maximum 100 */
  lock_at_kmh: number;
  unlock_at_key_off: boolean;
  parking_lamps: boolean;
  welcome_lights: boolean;
  follow_home_lights: boolean;
  /** Outside a call, a tap of the wheel's talk key plays and pauses. */
  talk_key_plays: boolean;
  /** After a late start, bring the radio back to the changer by its MODE key. */
  return_to_changer: boolean;
  unlock_at_key_1: boolean;
  fold_mirrors: boolean;
  /** `display` is the radio's, the MID or the board monitor. */
  parking_distances: 'off' | 'cluster' | 'display' | 'both';
  oil_temperature: boolean;
  monitor_off: boolean;
  /** The map's closest scale in metres, from which speed zooms it out; 0 is off. */
  map_zoom: 0 | 100 | 200 | 500 | 1000 | 2000;
  /** The input that a DSP amplifier is held to while the changer plays. */
  dsp_input: 'off' | 'digital' | 'analogue';
}

/** The settings as they are configured and saved: the language may be left to the cluster. */
export interface ChosenSettings extends Omit<CarSettings, 'language'> {
  language: Language | 'auto';
}

/** Retained: the config's settings, overlaid with those saved from the menu. */
export interface Settings {
  type: 'car.settings';
  settings: CarSettings;
  /** No language was chosen, so `settings.language` is the cluster's. */
  followsCluster?: true;
}

export interface ChangeSettings {
  type: 'settings.change';
  changes: Partial<ChosenSettings>;
}

export type DisplayKind = 'radio' | 'mid' | 'mir' | 'iris' | 'monitor';

/** How a board monitor's graphics stage takes text. MK1, MK2 and early MK3 units are `old`. */
export type MonitorLayout = 'old' | 'new' | 'static';

/** Retained: the display that the bridge draws on. It changes when a slow module wakes. */
export interface Displays {
  type: 'car.displays';
  kind: DisplayKind;
  layout: MonitorLayout;
  /** The graphics stage is the one inside a video module: there is no navigation computer. */
  videoModuleOnly: boolean;
  /** False while a single-line radio is only assumed, because nothing else has been heard yet. */
  detected: boolean;
}

export type ScreenOwner =
  /** The bus is asleep, or the ignition and the changer are both off. */
  | 'nobody'
  /** Another source, an announcement, or a page of the radio's own. */
  | 'radio'
  /** The map, the main menu or the on-board computer. */
  | 'navigation'
  | 'tv'
  /** The dial pad and directory, from when the user opens Telephone. */
  | 'telephone'
  | 'video'
  /** The bridge's titles and menu. */
  | 'bridge';

/** Retained. Send text only while the screen is yours: a write takes it from the map or TV. */
export interface Screen {
  type: 'car.screen';
  owner: ScreenOwner;
  /** The driver's keys are the owner's too: the radio's tone page, TV with sound, another telephone. */
  inUse?: true;
}

/** Retained: the bridge has sent the radio to the background, so its hiding is not the driver's doing. */
export interface RadioInBackground {
  type: 'screen.radioInBackground';
  active: boolean;
}

/** Retained. Video says `active: false` at start too, so that a crash leaves no claim. */
export interface VideoClaim {
  type: 'screen.claim';
  by: 'video';
  active: boolean;
}

/** Retained: a name or number, shown on whatever is fitted in place of the title. Null clears it. */
export interface Caller {
  type: 'display.caller';
  text: string | null;
}

/** Outside text as it is, or the project's own words by language. English fills any gap. */
export type Label = string | ({ en: string } & Partial<Record<Language, string>>);

/** Retained for each sender: a few words for the driver, on whichever display the car has. */
export interface DisplayMessage {
  type: 'display.message';
  /** The sender's name. Its next message replaces this one. */
  by: string;
  /** Null takes the sender's message back. */
  text: Label | null;
  /** For a display of 11 letters, where `text` would have to scroll. */
  short?: Label;
  /**
   * Shows it at once for this long, whatever the radio's source. Without it, the message stands in
   * place of the title until it is taken back. @minimum 0 @maximum 60000
   */
  forMs?: number;
}

/** Retained: the messages that are due, in the menu's language. */
export interface Banner {
  type: 'display.banner';
  brief: { text: string; short: string } | null;
  standing: string | null;
}

/** Retained for each `page`: adds an entry to the main menu, which lists the items. */
export interface MenuPage {
  type: 'menu.page';
  page: string;
  title: Label;
  /** Any number: long lists are paged. With none, the entry is hidden. */
  items: Label[];
}

export interface MenuChosen {
  type: 'menu.chosen';
  page: string;
  index: number;
}

/** Retained: on a display of one line, next and previous move through the menu while it is open. */
export interface Browsing {
  type: 'menu.browsing';
  active: boolean;
}

/** What the driver did to the menu, on whichever display. */
export type MenuKey = { type: 'menu.key' } & (
  | { key: 'next' | 'previous' | 'select' | 'back' }
  | {
      key: 'row';
      /** One of the rows in view. @integer @minimum 0 */
      row: number;
    }
);

/** The part of a menu page that is in view. Its text is not yet fitted to any display. */
export interface ListView {
  title: string;
  rows: string[];
  /** The row that a display of one line shows. */
  cursor: number;
}

/** Retained. Null while the menu is closed. */
export interface MenuList {
  type: 'menu.list';
  list: ListView | null;
}

export interface NowPlayingView {
  /** With no track: the state of the phone, or nothing at all in a bridge without Bluetooth. */
  title: string;
  /** The title is a message or a pairing code, which shows even where titles are off. */
  isNotice?: true;
  artist: string;
  album: string;
  trackNumber: number | null;
  phone: string;
  playing: boolean;
  speed: string;
  outside: string;
  trip: string[];
}

/** Retained: what is shown while the menu is closed. */
export interface NowPlaying {
  type: 'menu.nowPlaying';
  view: NowPlayingView;
}

export type DisplayEvent =
  | Settings
  | ChangeSettings
  | Displays
  | Screen
  | VideoClaim
  | RadioInBackground
  | Caller
  | DisplayMessage
  | Banner
  | MenuPage
  | MenuChosen
  | Browsing
  | MenuKey
  | MenuList
  | NowPlaying;
