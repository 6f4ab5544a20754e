/** What real modules say and simulated ones do not, and why. Each pattern must still match something. */
export const DIFFERENCES: [line: RegExp, reason: string][] = [
  [
    /: 80 (07|1B|2A|52|53)$/,
    "The cluster's talk with check control, the light module and its own indicators. The bridge reads none of it.",
  ],
  [
    /(wake-up|key-off): 80 (13|15|17|18|19|24)$/,
    'A real cluster volunteers its readings as the key turns. The simulated one waits to be asked, which is harder on the bridge.',
  ],
  [
    /after (02 announce to all|1[0246] to 80|41 to 80|2[BC] to all): (80 (11|13|15|24)|3B (14|41|4F)|68 (21|4A 90|38 00 to 18))$/,
    'No answer: the logs have these questions only at key-on, when every module is talking.',
  ],
  [
    /after 40 to 80: 80 24$/,
    'A real cluster shows its clock after it is set. The bridge does not read that back.',
  ],
  [
    /^e39-mid after 23 to all: C0 22$/,
    'It answers the labels that follow the title, as the simulated MID does.',
  ],
  [
    /^e39-mk4 after 48 to 68: 68 A5$/,
    'The keys in that log choose stations, and the simulated tuner has only one.',
  ],
  [
    /: (68|3B) (D4|A8|4A 48|4A 90)$/,
    'Station lists, traffic data and the tape drive, which are not simulated.',
  ],
  [/: (68 3[26]|3B 34)$/, "The radio and the navigation set the amplifier's volume and tone."],
  [
    /wake-up: (3B (01 to (46|F0)|41|5A)|80 01 to 68|(3B|68) 02 answer)$/,
    'Modules ask after each other, and for figures of their own. The simulated ones answer such pings, and send fewer.',
  ],
  [/^e38-mk2 wake-up: 80 02 announce$/, 'That cluster restarted when the engine was cranked.'],
  [
    /(power on|^e38-mk2 wake-up): 68 46 01$/,
    'It answers a 45 from the navigation that came just then. The simulated radio gives that answer to each such 45.',
  ],
  [
    /^e38-mk2 (key-off|power off): (3B (02 answer|4F|5A)|68 (01 to (18|6A)|02 announce|38 0[03] to 18|4A FF))$/,
    'In that log the key goes on and off three times in nine seconds, so the modules are still waking at key-off. A test replays it.',
  ],
  [
    /^e36-cd43 after 02 announce to all: 68 (01 to (80|A0|C0)|3B)$/,
    "No answer, but that radio's wake-up, in a log with no ignition frame to tell it by. The simulated one says the same at key-on.",
  ],
];
