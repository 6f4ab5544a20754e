/** How a link's latest handshake went with the keys given. */
export type KeyOutcome =
  | 'found'
  | 'wrong'
  | 'none-given'
  | 'needs-pmk'
  | 'needs-ssid'
  | 'other-network'
  | 'unsupported'
  | 'incomplete';

export type UnsupportedFeature = 'FILS' | 'multi-link';

/** Fewer frames in a row than this may be damaged ones, in a capture that has no FCS. */
const SHORTEST_OUTAGE = 3;

/** Frames in a row that no known key opened, although the link had one. */
export interface KeyOutage {
  firstFrame: number;
  frames: number;
  /** Whether the key had opened a frame before them. */
  hadWorked: boolean;
}

/** What became of one link's keys, so that a report can say why frames stayed shut. */
export class KeyRecord {
  outcome: KeyOutcome | undefined = undefined;
  unsupported: { feature: UnsupportedFeature; firstFrame: number; lastFrame: number } | undefined =
    undefined;
  usesWep = false;
  /** A temporal key that the user gave has opened its frames. */
  usesGivenKey = false;
  /** Its frames go from station to station, past any access point. */
  isDirect = false;
  #hasWorked = false;
  #current: KeyOutage | undefined = undefined;
  #longest: KeyOutage | undefined = undefined;

  get outage(): KeyOutage | undefined {
    return this.#longest && this.#longest.frames >= SHORTEST_OUTAGE ? this.#longest : undefined;
  }

  noteOpened(): void {
    this.#hasWorked = true;
    this.#current = undefined;
  }

  /** `wasTried`: there was a key to try on it. */
  noteShut(frame: number, wasTried: boolean): void {
    const hadKey = this.outcome === 'found' ? wasTried || this.#hasWorked : this.#hasWorked;
    if (!hadKey) return;
    const outage = (this.#current ??= { firstFrame: frame, frames: 0, hadWorked: this.#hasWorked });
    if (++outage.frames > (this.#longest?.frames ?? 0)) this.#longest = outage;
  }
}
