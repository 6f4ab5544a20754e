// What drivers, phones and faults do to a bridge.
import { CAR_MODELS, hasMonitor } from '../../sim/car/models.js';
import type { SimulatedBridge } from '../../sim/simulated-bridge.js';
import type { RandomChoices } from './random-choices.js';
import type { Invariants } from './invariants.js';

type Action = () => void;

const TITLES = [
  '',
  'A',
  'Björk',
  'Группа крови',
  '東京事変 🎵',
  '\0\x06\x1b[2J',
  'A very long title, '.repeat(40),
];
const CALLERS = [{}, { number: '+15555550142' }, { number: '5550199', name: 'Garage, "Süd"' }];
const MONITOR_KEYS = [
  'menu',
  'mode',
  'next',
  'previous',
  'telephone',
  'tone',
  'display',
  'display',
  'power',
  'knob',
  'preset1',
  'preset6',
] as const;
/** Further apart than the supervisor's memory, so that each restart is a quick one. */
const BETWEEN_CRASHES_MS = 65_000;

export function driverActions(
  { car, config }: SimulatedBridge,
  { pick, chance }: RandomChoices,
): Action[] {
  const { display } = CAR_MODELS[config.sim.car];
  const onMonitor: Action[] = [
    () => car.monitor.press(pick(MONITOR_KEYS)),
    () => car.monitor.turn(pick([-2, -1, 1, 3])),
    () => car.monitor.press('knob'),
    () => car.monitor.press('knob'),
    () => car.monitor.open(pick(['map', 'telephone', 'tv'])),
  ];
  const onMid: Action[] = [
    () => car.mid.press(pick([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])),
    () => car.mid.press(pick(['audio', 'computer'])),
  ];
  return [
    () => car.radio.select(chance(0.75) ? 'changer' : 'tuner'),
    () => car.radio.press(pick([1, 2, 3, 4, 5, 6, 'next', 'previous', 'scan', 'random'])),
    () => car.wheel.tap(pick(['next', 'previous', 'talk', 'volumeUp', 'volumeDown', 'rt'])),
    () => car.radio.press(pick(['power', 'mode', 'tone', 'tone'])),
    () => car.wheel.tap('next'),
    () => car.wheel.hold(pick(['next', 'previous', 'talk'])),
    () => car.drive(pick([0, 0, 8, 50, 160])),
    () => car.shift(pick(['reverse', 'neutral', 'drive'])),
    () => car.obstacle(pick([null, 30, 120])),
    () => car.lights.touchStalk(pick(['left', 'right'])),
    () => car.lights.setStalk(pick([null, null, 'left', 'right'])),
    () => car.lights.failBulb(pick([null, null, 'left'])),
    () => car.lights.setHeadlamps(chance(0.5)),
    ...(display === 'mid' ? onMid : []),
    ...(hasMonitor(display) ? onMonitor : []),
  ];
}

export function phoneActions(
  { phone }: SimulatedBridge,
  { pick, chance }: RandomChoices,
): Action[] {
  const { player, calls } = phone;
  return [
    () => pick([player.play, player.pause, player.stop, player.next])(),
    () =>
      player.load(
        TITLES.map(() => ({
          title: pick(TITLES),
          artist: pick(TITLES),
          album: '',
          durationMs: pick([900, 200_000]),
        })),
      ),
    () => pick([phone.disconnect, phone.leave])(),
    phone.return,
    phone.connect,
    () => (chance(0.7) ? calls.ring(pick(CALLERS)) : calls.dial('5550123')),
    calls.pickUp,
    () => calls.hangUp(),
    () => calls.hangUp(),
    () => calls.useHandset(chance(0.3)),
  ];
}

export function faults(
  { car, phone, video, bridge, clock }: SimulatedBridge,
  { pick, below, span }: RandomChoices,
  invariants: Invariants,
): Action[] {
  const briefly = (begin: Action, end: Action): void => {
    begin();
    clock.setTimeout(end, span(50, 30_000));
  };
  let lastCrash = -Infinity;
  const { adapter } = car.bus;
  return [
    () => {
      invariants.noteFault();
      car.bus.noise(1 + below(12));
    },
    () => adapter.collideNext(1 + below(2)),
    () =>
      briefly(
        () => adapter.unplug(),
        () => adapter.plugIn(),
      ),
    () =>
      briefly(
        () => phone.stack.setRunning(false),
        () => phone.stack.setRunning(true),
      ),
    () =>
      briefly(
        () => phone.calls.setDeaf(),
        () => phone.calls.setDeaf(false),
      ),
    () => phone.calls.say(pick(['\r\nERROR\r\n', '\r\n+CIEV: 99,x\r\n', '\r\n+CLIP: "', '\xff\0'])),
    video.killPlayer,
    () => {
      if (clock.now() - lastCrash < BETWEEN_CRASHES_MS) return;
      lastCrash = clock.now();
      bridge.crash(pick(bridge.actors().filter(({ parent }) => parent !== 'kernel')).id);
    },
  ];
}
