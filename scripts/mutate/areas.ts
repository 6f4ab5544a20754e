/** A part of the source, and the tests that should notice a fault in it. */
export interface Area {
  name: string;
  source: RegExp;
  /** Patterns for Jest. Each group runs only if those before it have passed. */
  tests: string[][];
  /** The models that run with `models/`. */
  models: string;
}

const bluetooth = (name: string, folder: string, more: string[]): Area => ({
  name,
  source: new RegExp(`^machines/bluetooth/${folder}/`),
  tests: [['models/'], [`machines/bluetooth/${folder}/`], more],
  models: `bluetooth/${folder}`,
});

export const AREAS: Area[] = [
  {
    name: 'kernel',
    source: /^(actors|machines)\/kernel\//,
    tests: [
      ['actors/kernel/(?!subsystem-types)'],
      ['models/', 'actors/recording/', 'io/kernel/file-store'],
    ],
    models: 'kernel',
  },
  {
    name: 'I-Bus',
    source: /^machines\/ibus\/|^protocols\/ibus\/framer?\.ts/,
    tests: [['machines/ibus/', 'protocols/ibus/framer'], ['models/']],
    models: 'machines/ibus',
  },
  {
    name: 'changer',
    source: /^machines\/car\/radio\/(changer|presence)\.ts/,
    tests: [['machines/car/radio/changer'], ['models/', 'machines/car/(radio/music|real-habits)']],
    models: 'car/radio',
  },
  bluetooth('A2DP', 'a2dp', ['machines/bluetooth/(headphones|phones)']),
  bluetooth('AVRCP', 'avrcp', ['machines/bluetooth/(headphones|now-playing)']),
  bluetooth('HFP', 'hfp', ['machines/car/telephone/']),
  {
    name: 'stations',
    source: /^machines\/wifi\/station\.ts|^actors\/wifi\/pipeline\/stations\//,
    tests: [['actors/wifi/'], ['models/', 'sim/wifi/']],
    models: 'wifi/link',
  },
  {
    name: 'BlockAck',
    source: /^machines\/wifi\/block-ack|^actors\/wifi\/pipeline\/block-ack\//,
    tests: [['wifi/block-ack'], ['models/', '(actors|sim)/wifi/']],
    models: 'wifi/block-ack',
  },
  {
    name: 'video',
    source: /^machines\/video\/(engine|playlist|refusals)/,
    tests: [['actors/video/video-'], ['models/', 'machines/video/']],
    models: 'machines/video',
  },
];
