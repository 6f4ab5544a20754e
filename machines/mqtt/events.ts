import type { MqttMessage } from '../../protocols/mqtt/topics.js';
import type { Port } from '../kernel/port.js';

/** For any actor. While the broker is out of reach, the message waits in a bounded buffer. */
export interface Publish extends MqttMessage {
  type: 'mqtt.publish';
}

export type BrokerEvent =
  | { type: 'mqtt.opened' }
  | { type: 'mqtt.closed'; cause: string }
  /** On the command topic. `retain` marks one that the broker had stored from earlier. */
  | { type: 'mqtt.received'; payload: string; retain: boolean };

export type BrokerCommand =
  /** Drops any earlier connection. */
  { type: 'mqtt.open' } | { type: 'mqtt.write'; messages: MqttMessage[] };

export type BrokerPort = Port<BrokerEvent, BrokerCommand>;

export type MqttEvent = Publish | BrokerEvent | BrokerCommand;
