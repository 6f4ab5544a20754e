import { Subject, type Subscription } from 'rxjs';

import type { Clock } from '../../actors/kernel/clock.js';
import { type Notice, notice } from '../../machines/kernel/events.js';
import type { Port } from '../../machines/kernel/port.js';
import { Secret } from '../../protocols/kernel/secret.js';
import { REASON } from '../../protocols/module/disconnect-reasons.js';
import { hotspotMac } from '../../protocols/module/identity-lines.js';
import type { AccessPoint } from '../../protocols/module/scan-table.js';
import type { Neighbourhood } from '../wifi/neighbourhood.js';
import type { Network, StationEvent } from '../wifi/station-events.js';
import type { Chip, RadioCommand, RadioEvent } from './events.js';
import { HOTSPOT_NET } from './hotspot.js';
import { FACTORY_MAC } from './settings.js';

type Left = Extract<StationEvent, { type: 'station.left' }>;

/** Any other cause comes with an 802.11 code. */
const OWN_REASONS: Partial<Record<Left['cause'], number>> = {
  'beacon-lost': REASON.beaconLost,
  'not-found': REASON.noAccessPoint,
  'wrong-password': REASON.wrongPassword,
  'no-address': REASON.noAddress,
};

/** The module takes any 64 characters, where WPA2 takes 63, or 64 hex digits as the key itself. */
function passphraseOf(password: Secret | undefined): Secret | undefined {
  const text = password?.reveal();
  if (!text) return undefined;
  const isTooLong = Buffer.byteLength(text) === 64 && !/^[\da-f]+$/i.test(text);
  return isTooLong ? new Secret(text.replace(/.$/su, '')) : password;
}

function described({ ssid, bssid, rssi, channel, security }: Network): AccessPoint {
  return { ssid, bssid, rssi, channel, security: security === 'open' ? 'NONE' : 'WPA2-AES' };
}

function translate(
  event: StationEvent,
  ownHotspot: string | undefined,
): RadioEvent | Notice | undefined {
  switch (event.type) {
    case 'station.scanned': {
      const others = event.networks.filter(({ bssid }) => bssid !== ownHotspot);
      return { type: 'chip.radio.scanned', networks: others.map(described) };
    }
    case 'station.port':
      return notice('info', `The module's port is ${event.state}`);
    case 'station.connected':
      return {
        type: 'chip.radio.connected',
        station: { ...described(event.network), aid: event.aid },
      };
    case 'station.addressed': {
      const { ip: address, mask, gateway, dns } = event;
      return { type: 'chip.radio.addressed', net: { address, mask, gateway, dns } };
    }
    case 'station.left':
      if (event.cause === 'left') return undefined;
      return { type: 'chip.radio.left', reason: OWN_REASONS[event.cause] ?? event.reasonCode };
    case 'station.pong':
      return {
        type: 'chip.radio.pong',
        from: event.from,
        sequence: event.sequence,
        ttl: event.ttl,
      };
    default:
      return undefined;
  }
}

/** The module's radio: a station and an access point on the simulated air, behind its receive path. */
export function radioPort(near: Neighbourhood, clock: Clock): Port<RadioEvent, RadioCommand> {
  const events = new Subject<RadioEvent | Notice>();
  let mac = FACTORY_MAC;
  let hotspot: ReturnType<Neighbourhood['addAccessPoint']> | undefined;
  let subscription: Subscription;
  let station = addStation();

  function addStation(): ReturnType<Neighbourhood['addStation']> {
    const added = near.addStation({ name: 'module-radio', address: mac });
    subscription = added.events.subscribe((event) => {
      const translated = translate(event, hotspot?.address);
      if (translated) events.next(translated);
    });
    return added;
  }

  function removeStation(): void {
    subscription.unsubscribe();
    station.stop();
  }

  // From a timer, where a paced clock stands still, so that no stall can eat into the radio's waits.
  const inStep = (work: () => void): void => {
    clock.setTimeout(work, 0);
  };

  function join({ network: { ssid, password }, fixed }: Chip<'radio.join'>): void {
    if (station.address !== mac) {
      removeStation();
      station = addStation();
    }
    station.join(ssid, passphraseOf(password), fixed && { ...fixed, ip: fixed.address });
  }

  return {
    events,
    commands: {
      'chip.radio.scan': ({ ssid }) => inStep(() => station.scan(ssid)),
      'chip.radio.join': (command) => inStep(() => join(command)),
      'chip.radio.leave': () => inStep(() => station.leave()),
      'chip.radio.ping': ({ address, sequence, size }) => station.ping(address, sequence, size),
      'chip.radio.doze': ({ enabled }) => station.setPowerSave(enabled),
      'chip.radio.offer'({ hotspot: wanted }) {
        hotspot?.stop();
        hotspot =
          wanted &&
          near.addAccessPoint({
            name: 'module-ap',
            address: hotspotMac(mac),
            ssid: wanted.ssid,
            passphrase: passphraseOf(wanted.password),
            channel: wanted.channel,
            gateway: HOTSPOT_NET.gateway,
          });
      },
      'chip.radio.setMac': (command) => (mac = command.mac),
    },
    close() {
      removeStation();
      hotspot?.stop();
    },
  };
}
