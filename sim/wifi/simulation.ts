import { filter, map, merge, Subject, switchMap, take } from 'rxjs';

import { defineActor } from '../../actors/kernel/subsystem.js';
import { ReceiveWatch } from '../../actors/wifi/pipeline/receive-watch.js';
import { notice } from '../../machines/kernel/events.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { Secret } from '../../protocols/kernel/secret.js';
import type { Stage } from '../stage.js';
import type { AccessPoint } from './access-point.js';
import type { Air } from './air.js';
import { type Reordered, simWifiTrafficMachine } from './machines/traffic.js';
import { HOME_NETWORK, neighbourhoodOf } from './neighbourhood.js';
import type { SimulatedStation } from './station.js';

const BURST = 8;
const VIEW_LIMITS = { maxSteps: 24, maxPoints: 48, keepsStart: false };
const DEMO_AIR = { loss: 0.1, reordering: 0.15, duplication: 0.05 };

/** The simulated air, with an access point and a station in it. */
export interface WifiSimulation {
  air: Air;
  accessPoint: AccessPoint;
  station: SimulatedStation;
}

/** A station that joins the home network over lossy air, and is sent a burst of datagrams each second. */
export function simulateWifi(stage: Stage): WifiSimulation {
  const { world, config } = stage;
  const neighbourhood = neighbourhoodOf(stage);
  const { air, home } = neighbourhood;
  if (config.sim.demo) air.setConditions(DEMO_AIR);

  const viewOwner = world.spawner('wifi', (error) =>
    world.send(notice('error', `The Wi-Fi view failed: ${messageOf(error)}`)),
  );
  const watch = new ReceiveWatch(viewOwner, VIEW_LIMITS);
  const reordered = new Subject<Reordered>();
  const station = neighbourhood.addStation({
    name: 'wifi-station',
    watchWindow(step) {
      watch.add(step);
      const { what, arrived: late, released } = step;
      if (what === 'filled' && late !== null)
        reordered.next({ type: 'traffic.reordered', late, released });
    },
  });
  const stop = (): void => {
    station.stop();
    home.stop();
    viewOwner.stopAll();
  };

  // For the demo's narrator: only the first late frame after the station was told to rejoin.
  const leaving = new Subject<void>();
  const joined = station.events.pipe(filter(({ type }) => type === 'station.addressed'));
  const firstReordered = leaving.pipe(
    switchMap(() => joined.pipe(take(1))),
    switchMap(() => reordered.pipe(take(1))),
  );

  world.connect('wifi', {
    events: merge(
      firstReordered,
      station.events.pipe(
        filter(({ type }) => type === 'station.addressed' || type === 'station.left'),
        map(({ type }) => ({
          type: type === 'station.left' ? 'traffic.linkDown' : 'traffic.linkUp',
        })),
      ),
    ),
    commands: {
      'traffic.join': () => station.join(HOME_NETWORK.ssid, new Secret(HOME_NETWORK.passphrase)),
      'traffic.leave': () => {
        leaving.next();
        station.leave();
      },
      'traffic.burst': () => {
        watch.publish(station.radio.tally);
        home.stream(BURST, station.address);
      },
    },
    close: stop,
  });
  world.add({ name: 'wifi', actors: [defineActor('wifi-traffic', simWifiTrafficMachine)] });
  return { air, accessPoint: home, station };
}
