import { happeningsOf } from '../../actors/recording/pipeline/happenings.js';
import { Address } from '../../protocols/ibus/address.js';
import { simulatedBridge, type SimulatedBridgeOptions } from '../../sim/simulated-bridge.js';

export const HOME = '+441632960001';
export const GARAGE = '+441632960002';
export const OFFICE = '+441632960003';
export const STRANGER = '+441632960999';

export const PHONES = [
  { flavour: 'iphone', link: 'bluealsa' },
  { flavour: 'iphone', link: 'bare' },
  { flavour: 'android', link: 'bluealsa' },
  { flavour: 'android', link: 'bare' },
] as const;

export const EVERY_COMFORT = {
  indicator_flashes: 3,
  lock_at_kmh: 20,
  unlock_at_key_off: true,
  parking_lamps: true,
  welcome_lights: true,
  follow_home_lights: true,
  unlock_at_key_1: true,
  fold_mirrors: true,
  oil_temperature: true,
  monitor_off: true,
  map_zoom: 100,
  parking_distances: 'both',
};

type Options = SimulatedBridgeOptions & Partial<(typeof PHONES)[number]>;

export const hexOf = (frames: readonly { hex: string }[]) => frames.map(({ hex }) => hex);

/** Where every story begins: a parked car, a phone, and a bridge that has just started. */
export function parked({ flavour, link, ...options }: Options = {}) {
  const simulation = simulatedBridge({ strict: true, ...options });
  const { bridge, car, clock, phone } = simulation;
  phone.calls.setUp({ flavour, link });
  const traffic = [];
  bridge.bus.traffic.subscribe(({ event }) => traffic.push(event));
  clock.advance(1);

  const wait = (milliseconds = 500) => clock.advance(milliseconds);
  /** The events of one type that the bridge's bus has carried. */
  const events = (type: string) => traffic.filter((event) => event.type === type);
  /** The frames that the bridge has sent. */
  const sentSince = (start: number) =>
    car.bus.frames.filter(({ from, time }) => from === 'bridge' && time >= start);

  /** Sends an event, lets a moment pass, and gives the events that followed. */
  function send(event, milliseconds = 500) {
    const start = traffic.length;
    bridge.send(event);
    wait(milliseconds);
    return traffic.slice(start + 1);
  }

  // Not a spread, which would lose the getters of the Wi-Fi simulations.
  return Object.assign(simulation, {
    ...{ wait, events, sentSince, send },
    stateOf: (id: string) => bridge.actor(id)?.state ?? undefined,
    warnings: () =>
      events('system.notice')
        .filter(({ level }) => level === 'warn' || level === 'error')
        .map(({ message }) => message),

    /** Turns the key, and selects the changer. */
    start(milliseconds = 6_000) {
      car.ignition('on');
      car.radio.select('changer');
      wait(milliseconds);
    },
    tap(button) {
      car.wheel.tap(button);
      wait();
    },
    /** Presses one button after another, with time for the display to follow each. */
    each<Button>(press: (button: Button) => void, ...buttons: Button[]) {
      for (const button of buttons) {
        press(button);
        wait(1_200);
      }
    },
    /** Does something, and gives the frames that the bridge sends in the time after it. */
    sentAfter(action: () => void, milliseconds = 1_000) {
      const start = clock.now();
      action();
      wait(milliseconds);
      return sentSince(start).filter(({ time }) => time > start);
    },
    /** The frames that drove an output, as hex. */
    jobs: () => hexOf(sentSince(0).filter(({ message }) => message?.['job'] === 'driveOutputs')),
    /** What the bridge has sent as the telephone, apart from the titles that borrow its address. */
    frames: () =>
      hexOf(
        sentSince(0).filter(
          ({ message }) => message?.src === Address.TEL && message.dst !== Address.IKE,
        ),
      ),

    /** `done`, or the error that a Bluetooth call ended with. */
    outcomeOf(call) {
      const outcome = send(call).find(
        (event) => event.type.startsWith('bluetooth.') && event.call === call.type,
      );
      return outcome?.type === 'bluetooth.done' ? 'done' : outcome?.error;
    },
    calls: phone.calls,
    ring(caller = HOME) {
      phone.calls.ring(caller);
      wait();
    },
    /** A call that has been answered on the phone. */
    talk(caller = HOME) {
      phone.calls.ring(caller);
      phone.calls.pickUp();
      wait();
    },
    phase: () => bridge.latest('call.state')?.phase,
    list: () =>
      bridge
        .latest('call.state')
        ?.calls.map(({ name, number, status }) => `${name ?? number} ${status}`),
  });
}

/** The ignition has been on for long enough that the car's modules are known. The radio is left alone. */
export function runningCar(car: Options['car'], settings = {}, saved?) {
  const story = parked({
    car,
    saved,
    config: { settings, vehicle: { time_zone: 'Europe/Berlin' } },
  });
  story.car.ignition('on');
  story.wait(5_000);
  return story;
}

/** The phone's music has just begun to play through the radio, and the display is drawn. */
export function playing(options: Options = {}) {
  const story = parked(options);
  story.start(story.config.sim.car.includes('-mk') ? 5_000 : 3_000);
  return story;
}

/** A little later than `playing`: the hands-free link is up too, and the phonebook read. */
export function driving(options: Options = {}) {
  const story = parked(options);
  story.start();
  return story;
}

/** An actor that crashes again at once loses its state. */
export function startAfresh(system, clock, actor: string) {
  system.crash(actor);
  clock.advance(10);
  system.crash(actor);
  clock.advance(20);
}

/** The transitions of a bridge from now on, as a replay lists them. */
export function watchTransitions(bridge) {
  const transitions = [];
  happeningsOf(bridge).subscribe(
    (happening) => happening.kind === 'transition' && transitions.push(happening),
  );
  return transitions;
}

/** The start of a recorded drive. */
export function setOff({ car, clock }) {
  car.ignition('on');
  clock.advance(4_000);
  car.radio.select('changer');
  clock.advance(1_000);
}

/** The rest of it: music, noise, a collision, a call and a crash. */
export function driveOn({ car, phone, clock, bridge }, caller) {
  const steps = [
    () => car.wheel.tap('next'),
    () => car.bus.noise(7),
    () => car.bus.adapter.collideNext(),
    () => phone.calls.ring(caller),
    () => car.wheel.tap('talk'),
    () => phone.calls.hangUp(),
    () => bridge.crash('changer'),
    () => car.wheel.tap('previous'),
  ];
  for (const step of steps) {
    step();
    clock.advance(1_003);
  }
}
