import type { MacAddress } from '../../protocols/wifi/address.js';
import { parseEapolKey } from '../../protocols/wifi/security/eapol-key.js';
import type { PairwiseKeys } from '../../protocols/wifi/security/pairwise-keys.js';
import { KeyMessages, WPA2_PERSONAL } from './key-messages.js';
import type { Radio } from './radio.js';

/** Answers an access point's handshake messages. The receive path installs the keys. */
export class Supplicant {
  #keys: PairwiseKeys | undefined;

  constructor(
    private readonly radio: Radio,
    private readonly nonce: Buffer,
  ) {}

  receive(payload: Buffer, accessPoint: MacAddress): void {
    const { radio, nonce } = this;
    const message = parseEapolKey(payload);
    const [pmk] = radio.keyring.masterKeys();
    if (!message || !pmk) return;
    const messages = new KeyMessages(WPA2_PERSONAL, pmk);
    if (message.message === 'message1') {
      this.#keys = messages.derive(
        [accessPoint, radio.receiver.context.address],
        [message.nonce, nonce],
      );
      radio.sendEapol(accessPoint, messages.message2(this.#keys, message.replayCounter, nonce));
    } else if (message.message === 'message3' && this.#keys?.verifies(message)) {
      radio.sendEapol(accessPoint, messages.message4(this.#keys, message.replayCounter));
    }
  }
}
