import { tkipCountermeasuresMachine } from '../../../../machines/wifi/countermeasures.js';
import type { MacAddress } from '../../../../protocols/wifi/address.js';
import type { DropReason } from '../../../../protocols/wifi/fates.js';
import { MICHAEL_LENGTH } from '../../../../protocols/wifi/security/michael.js';
import type { TemporalKey } from '../../../../protocols/wifi/security/temporal-key.js';
import { bufferOf, type Span, spanIn } from '../../../../protocols/wifi/span.js';
import type { Spawned } from '../../../kernel/spawner.js';
import type { LinkJournal } from '../link-journal.js';
import type { ReceivedFrame } from '../received-frame.js';
import type { ReceiverContext } from '../receiver-context.js';

/** Checks whole TKIP MSDUs, and tells the host of failures. */
export class MichaelCheck {
  #countermeasures: Spawned<typeof tkipCountermeasuresMachine> | undefined;
  #lastFailure: { journal: LinkJournal | undefined; peer: MacAddress } | undefined;

  constructor(private readonly context: ReceiverContext) {}

  /** The body without its MIC, or why it is dropped. */
  verify(frame: ReceivedFrame, key: TemporalKey, whole: Span): Span | DropReason {
    const signed = bufferOf(whole);
    // Outside strict mode the capture shows what the real host did about the failures.
    const isSuspended = this.#countermeasures?.getSnapshot().value === 'active';
    if (isSuspended && !this.context.settings.infers) return 'countermeasures';
    if (signed.length < MICHAEL_LENGTH) return 'malformed';
    const { destination, source, tid } = frame.header;
    const body = signed.subarray(0, -MICHAEL_LENGTH);
    const mic = key.checksMichael && key.michael({ destination, source, body }, tid);
    if (!mic || mic.equals(signed.subarray(body.length)))
      return spanIn(whole, whole.start, whole.end - MICHAEL_LENGTH);
    this.#fail(frame, key);
    return 'michael-failure';
  }

  #fail(frame: ReceivedFrame, key: TemporalKey): void {
    const { header, journal, packetNumber = 0 } = frame;
    const { actors, name, host } = this.context;
    this.#lastFailure = { journal, peer: header.transmitter };
    if (journal) journal.michaelFailures++;
    journal?.note('keys', 'Michael failure');
    host.indicate({
      type: 'michael.failure',
      peer: header.transmitter,
      isGroup: header.isGroupAddressed,
      keyId: key.id,
      packetNumber,
    });
    this.#countermeasures ??= actors.spawn(
      `countermeasures:${name}`,
      tkipCountermeasuresMachine,
      undefined,
      () => this.#reportCountermeasures(),
    );
    this.#countermeasures.send({ type: 'michael.failed' });
  }

  #reportCountermeasures(): void {
    if (!this.#lastFailure) return;
    const { journal, peer } = this.#lastFailure;
    journal?.note('keys', 'second Michael failure in a minute: countermeasures');
    this.context.host.indicate({ type: 'countermeasures.started', peer });
  }
}
