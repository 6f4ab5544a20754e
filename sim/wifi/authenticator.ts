import type { Spawned } from '../../actors/kernel/spawner.js';
import { formatAddress, type MacAddress } from '../../protocols/wifi/address.js';
import { NONCE_LENGTH, parseEapolKey } from '../../protocols/wifi/security/eapol-key.js';
import type { PairwiseKeys } from '../../protocols/wifi/security/pairwise-keys.js';
import type { Air } from './air.js';
import type { Handover, KeyMessages } from './key-messages.js';
import { simAuthenticatorMachine } from './machines/authenticator.js';
import type { Radio } from './radio.js';

export interface AuthenticatorOptions {
  radio: Radio;
  air: Air;
  messages: KeyMessages;
  peer: MacAddress;
  handover: () => Handover;
  onGiveUp: () => void;
}

/** Leads one station's 4-way handshake. */
export class Authenticator {
  readonly #actor: Spawned<typeof simAuthenticatorMachine>;
  readonly #nonce: Buffer;
  #keys: PairwiseKeys | undefined;
  #counter = 0n;

  constructor(private readonly options: AuthenticatorOptions) {
    const { radio, air, peer, onGiveUp } = options;
    this.#nonce = air.randomBytes(NONCE_LENGTH);
    this.#actor = radio.actors.spawn(
      `authenticator:${radio.receiver.context.name}:${formatAddress(peer)}`,
      simAuthenticatorMachine,
      undefined,
      (output) => (output.type === 'authenticator.send' ? this.#send(output.message) : onGiveUp()),
    );
  }

  receive(payload: Buffer): void {
    const { radio, messages, peer } = this.options;
    const reply = parseEapolKey(payload);
    if (reply?.message === 'message4' && this.#keys?.verifies(reply)) {
      this.#actor.send({ type: 'authenticator.message4' });
    }
    if (reply?.message !== 'message2') return;
    const keys = messages.derive(
      [radio.receiver.context.address, peer],
      [this.#nonce, reply.nonce],
    );
    if (!keys.verifies(reply)) return;
    this.#keys = keys;
    this.#actor.send({ type: 'authenticator.message2' });
  }

  stop(): void {
    this.#actor.stop();
  }

  #send(message: 1 | 3): void {
    const { radio, messages, peer, handover } = this.options;
    const counter = ++this.#counter;
    radio.sendEapol(
      peer,
      message === 3 && this.#keys
        ? messages.message3(this.#keys, counter, this.#nonce, handover())
        : messages.message1(counter, this.#nonce),
    );
  }
}
