import { happeningsOf } from '../../actors/recording/pipeline/happenings.js';

/** The transitions of a bridge from now on, as a replay lists them. */
export function watchTransitions(bridge) {
  const transitions = [];
  happeningsOf(bridge).subscribe(
    (happening) => happening.kind === 'transition' && transitions.push(happening),
  );
  return transitions;
}

export function setOff({ car, clock }) {
  car.ignition('on');
  clock.advance(4_000);
  car.radio.select('changer');
  clock.advance(1_000);
}

/** Music, noise, a collision, a call and a crash. */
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
