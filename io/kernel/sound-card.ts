/** Each gives way to those before it. */
const RANKS = ['call', 'video', 'music'] as const;

interface Claim {
  user: (typeof RANKS)[number];
  use: (letGo: AbortSignal) => Promise<unknown>;
}

/** Hands the sound card on. An ALSA device takes one player, so each starts only when the last has ended. */
export class SoundCard {
  #claims: Claim[] = [];
  #holder: { claim: Claim; letGo: AbortController } | undefined;

  /**
   * Runs `use` whenever it is this user's turn. It must close the device when `letGo` is aborted, and
   * settle after that. The claim ends when `use` settles unasked, or by the function returned.
   */
  claim(user: Claim['user'], use: Claim['use']): () => void {
    const claim = { user, use };
    this.#claims.push(claim);
    this.#handOn();
    return () => this.#withdraw(claim);
  }

  #withdraw(claim: Claim): void {
    this.#claims = this.#claims.filter((other) => other !== claim);
    this.#handOn();
  }

  #handOn(): void {
    const [next] = RANKS.flatMap((rank) => this.#claims.filter(({ user }) => user === rank));
    if (this.#holder) {
      if (this.#holder.claim !== next) this.#holder.letGo.abort();
      return;
    }
    if (!next) return;
    const letGo = new AbortController();
    this.#holder = { claim: next, letGo };
    const free = (): void => {
      this.#holder = undefined;
      if (letGo.signal.aborted) this.#handOn();
      else this.#withdraw(next);
    };
    next.use(letGo.signal).then(free, free);
  }
}
