import type { IntegrityKey } from '../../../../protocols/wifi/security/integrity-key.js';
import type { TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';

/** Earlier keys are remembered, so that a replayed handshake cannot restart their counters. */
const REMEMBERED_KEYS = 16;
const NO_KEYS: readonly TemporalKey[] = [];

/** The keys that open one transmitter's frames. */
export class StationKeys {
  /** For frames to it. */
  transmit: TemporalKey | undefined;
  /** By key id. Each list has the current key, and until that is used, the one that it replaced. */
  #pairwise: TemporalKey[][] = [];
  #group: TemporalKey[][] = [];
  /** Derived, but not installed: tried on frames, in case the rest of its handshake was missed. */
  #pending: TemporalKey | undefined;
  #remembered: TemporalKey[] = [];
  #integrity: IntegrityKey[] = [];

  get hasPairwise(): boolean {
    return this.#pairwise.length > 0;
  }

  get hasAny(): boolean {
    return this.hasPairwise || this.#group.length > 0;
  }

  /** The newest first. */
  get integrity(): readonly IntegrityKey[] {
    return this.#integrity;
  }

  candidates(isGroup: boolean, keyId: number): readonly TemporalKey[] {
    const installed = (isGroup ? this.#group : this.#pairwise)[keyId] ?? NO_KEYS;
    return this.#pending && !isGroup ? [...installed, this.#pending] : installed;
  }

  isPending(key: TemporalKey): boolean {
    return key === this.#pending;
  }

  expect(key: TemporalKey): void {
    if (!this.has(key)) this.#pending = key;
  }

  /** Says whether the key is new. `overlaps` keeps the old one for frames still on their way. */
  installPairwise(key: TemporalKey, overlaps: boolean): boolean {
    if (this.#pending?.isSameAs(key)) this.#pending = undefined;
    if (!this.#remember(key)) return false;
    const [replaced] = this.#pairwise[key.id] ?? [];
    this.#pairwise[key.id] = replaced && overlaps ? [key, replaced] : [key];
    return true;
  }

  /** Installs a key that the user gave, unless the link has it already. Returns the link's copy. */
  adopt(copy: TemporalKey, isGroup: boolean): TemporalKey {
    const known = this.#remembered.find((each) => each.isSameAs(copy));
    if (known) return known;
    if (isGroup) this.installGroup(copy);
    else this.installPairwise(copy, true);
    return copy;
  }

  has(key: TemporalKey): boolean {
    return this.#remembered.some((known) => known.isSameAs(key));
  }

  /** A frame under the current key ends the overlap. */
  noteUse(key: TemporalKey): void {
    const keys = this.#pairwise[key.id];
    if (keys?.[0] === key && keys.length > 1) this.#pairwise[key.id] = [key];
  }

  /** Says whether the key is new. One under another id stays, since the sender may not have switched. */
  installGroup(key: TemporalKey): boolean {
    const known = this.#remembered.find((each) => each.isSameAs(key));
    if (known) this.#group[key.id] ??= [known];
    else this.#group[key.id] = [key];
    return this.#remember(key);
  }

  installIntegrity(key: IntegrityKey): void {
    if (this.#integrity.some((known) => known.isSameAs(key))) return;
    this.#integrity = [key, ...this.#integrity.filter(({ id }) => id !== key.id).slice(0, 1)];
  }

  #remember(key: TemporalKey): boolean {
    if (this.has(key)) return false;
    const isCurrent = (known: TemporalKey): boolean =>
      this.#pairwise[known.id]?.[0] === known || this.#group[known.id]?.[0] === known;
    const kept = this.#remembered.filter((known, age) => age < REMEMBERED_KEYS || isCurrent(known));
    this.#remembered = [key, ...kept];
    return true;
  }
}
