// What drawing costs the bus and the changer.
//
// The first rows come from the simulated bus, with its true byte times, on virtual time: five minutes
// in each car with a long title scrolling, the speed changing and a skip every 20 s. The last is the
// built daemon on a pseudo-terminal, pinged while it scrolls and while it draws nothing.
import { setTimeout as sleep } from 'node:timers/promises';

import { CAR_NAMES } from '../actors/car/radio/config.js';
import { BYTE_MS } from '../machines/ibus/timing.js';
import { Address } from '../protocols/ibus/address.js';
import type { CarName } from '../sim/car/models.js';
import { simulatedBridge } from '../sim/simulated-bridge.js';
import { type Comparison, percentile } from './harness/benchmark.js';
import { answerTimes, daemonRig, IGNITION_ON, PLAY } from './harness/ping-rig.js';

const DRIVE_MS = 300_000;
/** No multiple of a scroll step, so that the radio's questions meet it at every phase. */
const STEP_MS = 997;
const SONGS = ['One', 'Two'].map((name) => ({
  title: `${name}: a title that is far too long for any of the displays`,
  artist: 'An artist with a long name too',
  album: 'And an album',
}));

function drive(name: CarName, source: 'changer' | 'tuner') {
  const { car, phone, clock } = simulatedBridge({ car: name });
  phone.player.load(SONGS);
  car.ignition('on');
  car.radio.select(source);
  clock.advance(5_000);
  const start = clock.now();
  for (let step = 1; clock.now() < start + DRIVE_MS; step++) {
    car.drive(60 + 2 * (step % 20));
    if (step % 20 === 0) car.wheel.tap('next');
    else car.bus.send({ type: 'ping', src: Address.RAD, dst: Address.CDC });
    clock.advance(STEP_MS);
  }

  const frames = car.bus.frames.filter(({ time }) => time > start);
  const text = frames.filter(({ from, message }) => from === 'bridge' && 'text' in message);
  const textBytes = text.reduce((sum, { hex }) => sum + hex.split(' ').length, 0);
  const answers = frames.flatMap(({ time, message }, index) => {
    if (message.type !== 'ping' || message.dst !== Address.CDC) return [];
    const answer = frames.slice(index).find((later) => later.message.src === Address.CDC);
    return answer ? [answer.time - time] : [];
  });
  return { textBytesPerSecond: (1000 * textBytes) / (clock.now() - start), answers };
}

function onSimulatedBus(): Comparison[] {
  const drawing = CAR_NAMES.map((name) => ({ name, ...drive(name, 'changer') }));
  const quiet = CAR_NAMES.flatMap((name) => drive(name, 'tuner').answers);
  return [
    ...drawing.map(({ name, textBytesPerSecond }) => ({
      name: `Display traffic, ${name}`,
      unit: 'B/s',
      ours: textBytesPerSecond,
      baseline: 1000 / BYTE_MS,
      against: 'all that the bus carries',
      atMost: 0.15,
    })),
    {
      name: 'Ping to answer while drawing, p95, simulated bus',
      unit: 'ms',
      ours: percentile(
        drawing.flatMap(({ answers }) => answers),
        0.95,
      ),
      baseline: percentile(quiet, 0.95),
      against: 'drawing nothing',
      atMost: 1.25,
    },
  ];
}

async function onPseudoTerminal(): Promise<Comparison> {
  const options = { flags: ['--phone', 'sim'] };
  const [scrolling, quiet] = await Promise.all([daemonRig(options), daemonRig(options)]);
  try {
    let textFrames = 0;
    scrolling.messages.subscribe(({ type }) => (textFrames += Number(type === 'titleText')));
    for (const rig of [scrolling, quiet]) rig.write(IGNITION_ON);
    scrolling.write(PLAY);
    await sleep(3_000);
    const times = await answerTimes(400, { scrolling, quiet });
    if (textFrames < 20) throw new Error(`The title did not scroll: ${textFrames} text frames`);
    return {
      name: 'Ping to answer while scrolling, p95',
      unit: 'ms',
      ours: percentile(times.scrolling, 0.95),
      baseline: percentile(times.quiet, 0.95),
      against: 'drawing nothing',
      atMost: 1.5,
    };
  } finally {
    await Promise.all([scrolling.stop(), quiet.stop()]);
  }
}

export async function measure(): Promise<Comparison[]> {
  return [...onSimulatedBus(), await onPseudoTerminal()];
}
