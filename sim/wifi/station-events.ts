import type { PortState } from '../../machines/wifi/station.js';

export interface Network {
  ssid: string;
  bssid: string;
  rssi: number;
  channel: number;
  security: 'open' | 'wpa2';
}

export interface Lease {
  ip: string;
  gateway: string;
  mask: string;
  dns: string;
}

export type LeaveCause =
  | 'not-found'
  | 'wrong-password'
  | 'beacon-lost'
  | 'no-address'
  | 'left'
  | 'refused'
  | 'deauthenticated';

/** What a simulated station tells its owner. */
export type StationEvent =
  /** The strongest first. */
  | { type: 'station.scanned'; networks: Network[] }
  | { type: 'station.port'; state: PortState }
  | { type: 'station.connected'; network: Network; aid: number }
  | ({ type: 'station.addressed' } & Lease)
  /** `reasonCode` is the 802.11 reason or status, or 0 where there is none. */
  | { type: 'station.left'; cause: LeaveCause; reasonCode: number }
  | { type: 'station.pong'; from: string; sequence: number; bytes: number; ttl: number }
  /** One of the numbered datagrams of `AccessPoint.stream`. */
  | { type: 'station.datagram'; number: number };
