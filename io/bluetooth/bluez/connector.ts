import { sleep } from '../../../actors/kernel/clock.js';
import type { Connection, ConnectionId } from '../../../machines/bluetooth/connection/events.js';
import { BluetoothFailure } from '../../../machines/bluetooth/outcome.js';
import type { StackEvent } from '../../../machines/bluetooth/stack-port.js';
import { SERVICES } from '../../../protocols/bluetooth/uuids.js';
import { errorNameOf } from '../dbus/bus-connection.js';
import type { Properties } from '../dbus/object-mirror.js';
import { asFailure, NO_BLUEALSA } from './errors.js';
import { deviceOf, uuidsOf } from './properties.js';
import { AUDIO_PROFILES, type BluezProfile, RemoteDevice } from './remote-device.js';
import type { Reporter } from './reporter.js';
import type { BluezSystem } from './system.js';

/** BlueZ does one thing at a time for a device, and answers "busy" to the next. */
const BUSY_RETRY_MS = 500;
const MAX_BUSY_RETRIES = 16;
const STUCK_AFTER_RETRIES = 2;
/** As against `InProgress`, which means that another call is under way. */
const PROFILE_BUSY = 'org.bluez.Error.Failed';
/** From BlueZ's reply until BlueALSA shows its objects. */
const APPEAR_LIMIT_MS = 8_000;
/** What a link is made for, best first. */
const PHONE_PROFILES = ['a2dpSink', 'hfp', 'a2dpSource'] as const;
const HEADPHONE_PROFILES = ['a2dpSource'] as const;

export type BluezConnection = Connection & { profile: BluezProfile };

/** Opens and closes connections. Success is told by the reporter, when the objects have changed. */
export class Connector {
  readonly #attempts = new Map<ConnectionId, symbol>();

  constructor(
    private readonly system: BluezSystem,
    private readonly reporter: Reporter,
    private readonly emit: (event: StackEvent) => void,
  ) {}

  isUp({ address, profile }: BluezConnection): boolean {
    return RemoteDevice.find(this.system, address)?.isUp(profile) ?? false;
  }

  async connect(connection: BluezConnection): Promise<void> {
    const { id } = connection;
    const attempt = Symbol(id);
    const isWanted = (): boolean => this.#attempts.get(id) === attempt && !this.isUp(connection);
    this.#attempts.set(id, attempt);
    try {
      await this.#request(connection, isWanted);
      await this.system.until(() => !isWanted(), APPEAR_LIMIT_MS, `${id} did not come up`);
    } catch (thrown) {
      const { error: reason, message: detail } = asFailure(thrown);
      if (isWanted()) this.emit({ type: 'stack.down', id, reason, detail });
    }
    if (this.#attempts.get(id) === attempt) this.#attempts.delete(id);
  }

  async disconnect(connection: BluezConnection): Promise<void> {
    const { id, address, profile } = connection;
    const wasUp = this.isUp(connection);
    this.#attempts.delete(id);
    if (wasUp) this.reporter.reasons.set(id, 'local');
    // A failure changes nothing: the connection's own time-out covers it.
    await this.#call(address, 'Disconnect', profile).catch(() => undefined);
    if (!wasUp && !this.#attempts.has(id) && !this.isUp(connection)) {
      this.emit({ type: 'stack.down', id, reason: 'local' });
    }
  }

  cancelAll(): void {
    this.#attempts.clear();
  }

  async #request({ address, profile }: BluezConnection, isWanted: () => boolean): Promise<void> {
    this.#requireServer(profile);
    for (let retries = 0; isWanted(); retries++) {
      try {
        await this.#call(address, 'Connect', profile);
        return;
      } catch (thrown) {
        const { error, message } = asFailure(thrown);
        if (error === 'already-connected') return;
        if (error !== 'busy') throw thrown;
        if (retries === MAX_BUSY_RETRIES) throw new BluetoothFailure('failed', message);
        if (retries === STUCK_AFTER_RETRIES && errorNameOf(thrown) === PROFILE_BUSY) {
          await this.#unstick(address);
        }
        await sleep(this.system.clock, BUSY_RETRY_MS);
      }
    }
  }

  /**
   * When a stream's set-up gets no answer, BlueZ 5.66 calls that profile busy for ever, even with no
   * link. Blocking the device for a moment makes it start its profiles afresh, and keeps the bond.
   */
  async #unstick(address: string): Promise<void> {
    const device = RemoteDevice.get(this.system, address);
    if (device.isUp('link')) return;
    const block = (blocked: boolean) =>
      this.system.bus.setProperty(device.object, 'Blocked', 'b', blocked);
    // Sent together, so that the daemon cannot die between the two.
    await Promise.all([block(true), block(false)]);
  }

  async #call(
    address: string,
    verb: 'Connect' | 'Disconnect',
    profile: BluezProfile,
  ): Promise<unknown> {
    const { object } = RemoteDevice.get(this.system, address);
    const service =
      profile === 'link' && verb === 'Disconnect'
        ? undefined
        : this.#serviceFor(profile, object.properties);
    if (service === undefined) return this.system.bus.call(object, verb);
    return this.system.bus.call(object, `${verb}Profile`, { signature: 's', body: [service] });
  }

  /**
   * A link is made by way of a profile, if the device has one of ours. `Connect` may choose Low
   * Energy for a phone that is bonded on both bearers, and sound needs the classic one.
   */
  #serviceFor(profile: BluezProfile, device: Properties): string | undefined {
    if (profile === 'avrcp') return avrcpService(device);
    if (profile !== 'link') return AUDIO_PROFILES[profile].theirs;
    const offered = uuidsOf(this.system.adapter?.properties ?? {});
    return (deviceOf(device).kind === 'headphones' ? HEADPHONE_PROFILES : PHONE_PROFILES)
      .map((each) => AUDIO_PROFILES[each])
      .find(({ ours, theirs }) => offered.includes(ours) && uuidsOf(device).includes(theirs))
      ?.theirs;
  }

  #requireServer(profile: BluezProfile): void {
    if (profile === 'link' || profile === 'avrcp') return;
    const { ours, role } = AUDIO_PROFILES[profile];
    if (!this.system.bluealsa.owner) throw new BluetoothFailure('unsupported', NO_BLUEALSA);
    if (!uuidsOf(this.system.adapter?.properties ?? {}).includes(ours)) {
      throw new BluetoothFailure('unsupported', `Start BlueALSA with "-p ${role.toLowerCase()}"`);
    }
  }
}

/** BlueZ connects by the service of a controller, which a pure target does not list. */
function avrcpService(properties: Properties): string {
  const isController = uuidsOf(properties).includes(SERVICES.remoteControl);
  return isController ? SERVICES.remoteControl : SERVICES.remoteControlTarget;
}
