import type { Port } from '../kernel/port.js';

export interface SetEnableLine {
  type: 'power.setEnableLine';
  high: boolean;
}

export type EnableLinePort = Port<never, SetEnableLine>;

export type ApplianceEvent = SetEnableLine;
