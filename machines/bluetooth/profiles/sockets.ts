import type { Address } from '../../../protocols/bluetooth/address.js';
import type { ServiceRecord } from '../../../protocols/bluetooth/profiles/sdp.js';

export interface Endpoint {
  /** SPP is a stream of bytes over RFCOMM. L2CAP keeps packets apart. */
  protocol: 'spp' | 'l2cap';
  /** An RFCOMM channel or a PSM. A server's RFCOMM channel may be 0, for any that is free. */
  channel: number;
  /** The link must be authenticated and encrypted. */
  secure: boolean;
}

/** One connected socket. It takes one read and one write at a time. */
export interface Channel {
  /** The other device's. */
  readonly address: Address;
  /** The longest packet that the other device takes. Infinity for SPP. */
  readonly mtu: number;
  /** Undefined once either side has closed. Rejects if the link is lost. */
  read(): Promise<Uint8Array | undefined>;
  /** Waits while the other device has no room. */
  write(bytes: Uint8Array): Promise<void>;
  /** Resolves once all that was written has left, or the connection has ended. */
  flush(): Promise<void>;
  /** May be repeated. */
  close(): Promise<void>;
}

export interface Closable {
  close(): Promise<void>;
}

/** A simulated device's listening socket. */
export interface Listener extends Closable {
  readonly channel: number;
}

/** All that SPP, L2CAP and HID need of a stack. Whatever fails gives a `BluetoothFailure`. */
export interface Sockets {
  connect(address: Address, endpoint: Endpoint, signal: AbortSignal): Promise<Channel>;
  listen(endpoint: Endpoint, accept: (channel: Channel) => void): Promise<Listener>;
  /** Lets other devices find a service. */
  publish(record: ServiceRecord): Promise<Closable>;
}
