import {
  type CloseReason,
  type Connection,
  type ConnectionId,
  connectionId,
} from '../../../machines/bluetooth/connection/events.js';
import type { StackEvent } from '../../../machines/bluetooth/stack-port.js';
import { type Notice, notice } from '../../../machines/kernel/events.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { NO_BLUEALSA } from './errors.js';
import { adapterOf, deviceOf, numberOf, playerOf } from './properties.js';
import { A2DP_PROFILES, BLUEZ_PROFILES, RemoteDevice } from './remote-device.js';
import type { BluezSystem } from './system.js';

/** Unpaired devices in the list. A car park can hold hundreds. */
const MAX_NEARBY_DEVICES = 32;

interface Told {
  json: string;
  /** The connection that it belongs to. */
  id?: ConnectionId;
  address?: Address;
}

/** Turns the mirrored objects into the port's events, and sends only those that are news. */
export class Reporter {
  /** Why a connection, or all of a link's, is about to end. Without one, it counts as lost. */
  readonly reasons = new Map<ConnectionId, CloseReason>();
  #told = new Map<string, Told>();

  constructor(
    private readonly system: BluezSystem,
    private readonly emit: (event: StackEvent | Notice) => void,
  ) {}

  /** `problem` keeps an adapter that is there from being reported. */
  report(problem: string | undefined): void {
    const before = this.#told;
    const now = this.#describe(problem);
    this.#told = new Map(
      [...now].map(([key, { event, ...owner }]) => [
        key,
        { ...owner, json: JSON.stringify(event) },
      ]),
    );
    this.#reportEnds([...before].filter(([key, { id }]) => key === id && !now.has(key)));
    for (const [key, { event }] of now) {
      if (before.get(key)?.json !== this.#told.get(key)?.json) this.emit(event);
    }
  }

  /** Has the next report repeat all about a connection, or else about the adapter. */
  repeat(connection?: Connection): void {
    for (const told of this.#told.values()) if (told.id === connection?.id) told.json = '';
  }

  #reportEnds(ended: [ConnectionId, Told][]): void {
    for (const [id, { address = '' }] of ended.reverse()) {
      const reason = this.reasons.get(id) ?? this.reasons.get(connectionId('link', address));
      this.reasons.delete(id);
      this.emit({ type: 'stack.down', id, reason: reason ?? 'lost' });
    }
  }

  #describe(problem: string | undefined) {
    const facts = new Map<string, Omit<Told, 'json'> & { event: StackEvent | Notice }>();
    const remotes = RemoteDevice.all(this.system);
    // A device with no class that is not paired is a Low Energy beacon.
    const devices = remotes
      .filter(({ object: { properties } }) => properties.Paired || 'Class' in properties)
      .map(({ object }) => deviceOf(object.properties));
    const nearby = devices.filter(({ paired }) => !paired).slice(0, MAX_NEARBY_DEVICES);
    const listed = [...devices.filter(({ paired }) => paired), ...nearby];
    facts.set('devices', { event: { type: 'bluetooth.devices', devices: listed } });

    const found = problem === undefined ? this.system.adapter : undefined;
    const adapter = found && adapterOf(found.properties);
    facts.set('adapter', { event: { type: 'stack.adapter', adapter, problem } });
    if (!adapter) return facts;
    if (!this.system.bluealsa.owner) facts.set('sound', { event: notice('warn', NO_BLUEALSA) });

    for (const remote of remotes) {
      const { address } = remote;
      for (const profile of BLUEZ_PROFILES.filter((each) => remote.isUp(each))) {
        const id = connectionId(profile, address);
        facts.set(id, { id, address, event: { type: 'stack.up', id } });
        const stream = A2DP_PROFILES.find((each) => each === profile);
        const event = stream ? remote.stream(stream) : profile === 'avrcp' && this.#player(remote);
        if (event) facts.set(`${id} state`, { id, event });
      }
    }
    return facts;
  }

  #player({ address, player, volumeControl }: RemoteDevice): StackEvent | undefined {
    const hadOne = this.#told.has(`${connectionId('avrcp', address)} state`);
    if (!player && !hadOne) return undefined;
    const volume = numberOf(volumeControl?.properties.Volume);
    return { type: 'stack.player', address, player: playerOf(player?.properties ?? {}, volume) };
  }
}
