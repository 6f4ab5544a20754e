import type { Call } from '../../protocols/module/calls.js';
import type { BackOff } from '../kernel/back-off.js';

export const RECONNECT_BACK_OFF: BackOff = { firstMs: 1_000, longestMs: 60_000 };
/** A module that resets says nothing documented, so only asking reveals it. */
export const HEALTH_CHECK_MS = 30_000;
/** The link answers every request. This only matters if the link itself crashes. */
export const LOST_REQUEST_MS = 90_000;

const USUAL_TIMEOUT_MS = 5_000;
const TIMEOUTS_MS: Partial<Record<Call['name'], number>> = {
  RST: 1_000,
  WIFISCAN: 15_000,
  STASTART: 40_000,
  TCPSTART: 20_000,
  IPSEND: 20_000,
  HTTPSTART: 40_000,
  HTTPHEAD: 40_000,
  HTTPGET: 40_000,
  HTTPPOST: 40_000,
  MQTTCLIENT: 20_000,
  MQTTSEND: 20_000,
};

/** How long the module may take over a call. */
export function usualTimeout(call: Call | undefined): number {
  return (call && TIMEOUTS_MS[call.name]) ?? USUAL_TIMEOUT_MS;
}
