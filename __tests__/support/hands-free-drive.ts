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

type Options = SimulatedBridgeOptions & Partial<(typeof PHONES)[number]>;

/** A parked car and a phone, with shorthands for what the tests of calls look at. */
export function parked({ flavour, link, ...options }: Options = {}) {
  const simulation = simulatedBridge(options);
  const { bridge, car, clock, phone } = simulation;
  phone.calls.setUp({ flavour, link });
  const heard = [];
  bridge.bus.traffic.subscribe(({ event }) => heard.push(event));
  const events = (type: string) => heard.filter((event) => event.type === type);
  const wait = (milliseconds = 500) => clock.advance(milliseconds);

  return {
    bridge,
    car,
    phone,
    calls: phone.calls,
    wait,
    events,
    /** Sends an event to the bridge, and lets it take effect. */
    send(event) {
      bridge.send(event);
      wait();
    },
    tap(key) {
      car.wheel.tap(key);
      wait();
    },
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
    start() {
      car.ignition('on');
      car.radio.select('changer');
      wait(6_000);
    },
    phase: () => bridge.latest('call.state')?.phase,
    list: () =>
      bridge
        .latest('call.state')
        ?.calls.map(({ name, number, status }) => `${name ?? number} ${status}`),
    warnings: () =>
      events('system.notice')
        .filter(({ level }) => level === 'warn' || level === 'error')
        .map(({ message }) => message),
    /** What the bridge has sent as the telephone, apart from the titles that borrow its address. */
    frames: () =>
      car.bus.frames
        .filter(
          ({ from, message }) =>
            from === 'bridge' && message?.src === Address.TEL && message.dst !== Address.IKE,
        )
        .map(({ hex }) => hex),
  };
}

/** The same with the key turned, the phone connected and its music playing. */
export function driving(options: Options = {}) {
  const drive = parked(options);
  drive.start();
  return drive;
}
