import type { Observable } from 'rxjs';

import { ibusReceiverMachine, transceiverMachine } from '../../../machines/ibus/catalogue.js';
import type { BridgeEvent } from '../../events.js';
import type { FeedParts } from '../../kernel/feeds.js';

/** From the adapter's bytes to the messages that the car's machines hear, such as `ibus.ping`. */
export function ibusFeed({ port, through }: FeedParts<BridgeEvent>): Observable<BridgeEvent> {
  return port('serial', 'serial.data').pipe(
    // Bytes to frames. It is an actor because a silence on the wire ends a frame too.
    through('ibusReceiver', ibusReceiverMachine),
    // Frames to messages, less the echoes of its own.
    through('transceiver', transceiverMachine),
  );
}
