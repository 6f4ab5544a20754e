/** What a closed box shows: a title for each machine id. It has a place even while none runs. */
type Shown = Record<string, string>;

const RECEIVE_PATH: Shown = {
  wifiStation: 'Station port',
  blockAckRecipient: 'BlockAck',
};

/** By box, in the order from the car to the phone. */
export const MAIN_MACHINES = new Map<string, Shown>([
  ['ibus', { ibusReceiver: 'Receiver', transceiver: 'Transceiver' }],
  ['vehicle', { locks: 'Locks', parking: 'Parking' }],
  ['radio', { ignition: 'Ignition', changer: 'CD changer', sound: 'Sound' }],
  ['display', { nowPlayingText: 'Titles', menu: 'Menu' }],
  ['telephone', { hfpConnection: 'HFP', call: 'Call' }],
  ['video', { videoEngine: 'Video player', videoSession: 'Session' }],
  ['bluetooth', { phones: 'Phones', a2dpSink: 'A2DP', avrcpController: 'AVRCP' }],
  ['profiles', { hidDevice: 'HID' }],
  ['module', { moduleLink: 'Wi-Fi module' }],
  ['kernel', { timer: 'Timer service' }],
  ['wifi', RECEIVE_PATH],
  ['world.wifi-station', RECEIVE_PATH],
]);

/** Nearly every subsystem talks to every other, which would give each a row of its own. These share one. */
export const NEIGHBOURS = [
  ['vehicle', 'radio'],
  ['display', 'telephone'],
  ['video', 'bluetooth'],
];

export const IBUS_FEED = { box: 'ibus', port: 'port:serial' };
export const INTERRUPT_FEED = { machine: 'receiveInterrupt', title: 'LMAC interrupt' };
