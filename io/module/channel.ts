import type { NetworkEvent } from '../../machines/module/ports.js';
import type { Endpoint } from '../../protocols/module/calls.js';
import type { AddressGuard } from './address-guard.js';

/** What can be done with something that is open. */
export interface Channel {
  send?(data: Uint8Array, to: Endpoint | undefined): Promise<void>;
  publish?(topic: string, message: string): Promise<void>;
  resume?(): void;
}

/** What opening a channel takes. */
export interface ChannelHost {
  readonly handle: string;
  readonly guard: AddressGuard;
  /** Aborted when the handle is closed, even while it is still opening. */
  readonly signal: AbortSignal;
  readonly report: (event: NetworkEvent) => void;
  /** Makes the channel usable. Call it before reporting it open. */
  readonly offer: (channel: Channel) => void;
  /** For a connection that a server accepted. */
  readonly spawn: () => ChannelHost;
}
