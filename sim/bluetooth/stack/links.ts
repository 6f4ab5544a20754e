import type { TimerHandle } from '../../../actors/kernel/clock.js';
import {
  type CloseReason,
  type Connection,
  connectionId,
  type Profile,
} from '../../../machines/bluetooth/connection/events.js';
import type { Address } from '../../../protocols/bluetooth/address.js';
import { type Radio, SLOT_MS } from './radio.js';

const MUSIC_PROFILES: Profile[] = ['a2dpSink', 'a2dpSource', 'avrcp'];
export const SIMULATED_PROFILES: Profile[] = ['link', ...MUSIC_PROFILES, 'hfp'];

interface Page {
  timer: TimerHandle;
  waiting: Map<Profile | 'pairing', (failure?: CloseReason) => void>;
}

/** Pages devices, takes their calls, and opens and closes profiles. */
export class Links {
  readonly #pages = new Map<Address, Page>();

  constructor(
    private readonly radio: Radio,
    /** Readies a profile that has come up. False turns it down. */
    private readonly admit: (address: Address, profile: Profile) => boolean,
  ) {
    radio.hear('peer.page', ({ address }) => {
      if (!radio.adapter.powered || !radio.adapter.connectable) return;
      const meanWait = (radio.settings.pageScanSlots * SLOT_MS) / 2;
      radio.after(meanWait, () => radio.send({ type: 'piconet.page', address }));
    });
    radio.hear('peer.linked', ({ address, identity }) => {
      const role = this.#pages.has(address) ? 'central' : 'peripheral';
      const quiet = { streaming: false, delay: 0, controlCalls: [] };
      radio.links.set(address, { identity, profiles: new Set(['link']), role, ...quiet });
      radio.known.set(address, identity);
      radio.reportDevices();
      radio.emit({ type: 'stack.up', id: connectionId('link', address) });
      this.#endPage(address);
    });
    radio.hear('peer.faded', ({ address }) => void (radio.linkTo(address).outOfReach = true));
    radio.hear('peer.unlinked', ({ address, reason }) => this.drop(address, reason));
    radio.hear('peer.refused', ({ address, profile, error }) =>
      this.#down(address, profile, error),
    );
    radio.hear('sim.profile', ({ address, profile, up }) => {
      if (!SIMULATED_PROFILES.includes(profile)) return;
      if (up) this.#up(address, profile);
      else if (this.#isUp({ address, profile })) this.#down(address, profile, 'remote');
    });
  }

  /** Calls back once there is a link, or with the reason why there is none. */
  reach(
    address: Address,
    purpose: Profile | 'pairing',
    then: (failure?: CloseReason) => void,
  ): void {
    const { radio } = this;
    if (!radio.present || !radio.adapter.powered) return then('invalid-state');
    if (!radio.known.has(address)) return then('not-found');
    if (radio.links.has(address)) return then();
    const page = this.#pages.get(address) ?? this.#startPage(address);
    page.waiting.set(purpose, then);
  }

  connect({ address, profile }: Connection): void {
    this.reach(address, profile, (failure) => {
      if (failure) return this.#down(address, profile, failure);
      if (this.#isUp({ address, profile })) this.#reportUp(address, profile);
      // Like BlueZ, it opens a paired device's music profiles along with the link.
      const offered = this.radio.bonds.has(address)
        ? this.radio.linkTo(address).identity.profiles
        : [];
      const wanted =
        profile === 'link' ? offered.filter((other) => MUSIC_PROFILES.includes(other)) : [profile];
      for (const each of wanted) this.radio.send({ type: 'piconet.open', address, profile: each });
    });
  }

  disconnect({ address, profile }: Connection): void {
    const page = this.#pages.get(address);
    page?.waiting.delete(profile);
    if (page?.waiting.size === 0) this.#endPage(address);
    this.radio.send({ type: 'piconet.close', address, profile });
    if (!this.#isUp({ address, profile })) this.#down(address, profile, 'local');
  }

  check({ address, profile }: Connection): void {
    if (this.#isUp({ address, profile })) this.#reportUp(address, profile);
    else this.#down(address, profile, 'lost');
  }

  drop(address: Address, reason: CloseReason): void {
    const profiles = [...(this.radio.links.get(address)?.profiles ?? [])];
    this.radio.links.delete(address);
    for (const profile of profiles.reverse()) this.#down(address, profile, reason);
    this.radio.reportDevices();
  }

  #isUp({ address, profile }: Pick<Connection, 'address' | 'profile'>): boolean {
    return this.radio.links.get(address)?.profiles.has(profile) ?? false;
  }

  #up(address: Address, profile: Profile): void {
    if (this.radio.bonds.has(address) && this.admit(address, profile)) {
      this.radio.linkTo(address).profiles.add(profile);
      return this.#reportUp(address, profile);
    }
    this.radio.send({ type: 'piconet.close', address, profile });
    this.#down(address, profile, 'rejected');
  }

  #reportUp(address: Address, profile: Profile): void {
    this.radio.emit({ type: 'stack.up', id: connectionId(profile, address) });
  }

  #down(address: Address, profile: Profile, reason: CloseReason): void {
    this.radio.links.get(address)?.profiles.delete(profile);
    this.radio.emit({ type: 'stack.down', id: connectionId(profile, address), reason });
  }

  #startPage(address: Address): Page {
    const limit = this.radio.settings.pageTimeoutSlots * SLOT_MS;
    const timer = this.radio.after(limit, () => this.#endPage(address, 'unreachable'));
    const page = { timer, waiting: new Map() };
    this.#pages.set(address, page);
    this.radio.send({ type: 'piconet.page', address });
    return page;
  }

  #endPage(address: Address, failure?: CloseReason): void {
    const page = this.#pages.get(address);
    this.#pages.delete(address);
    this.radio.cancel(page?.timer);
    for (const then of page?.waiting.values() ?? []) then(failure);
  }
}
