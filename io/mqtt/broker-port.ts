import mqtt, { type MqttClient } from 'mqtt';
import { Subject } from 'rxjs';

import type { BrokerEvent, BrokerPort } from '../../machines/mqtt/events.js';
import { codeOf } from '../../protocols/kernel/failure.js';
import type { Secret } from '../../protocols/kernel/secret.js';
import { OFFLINE, topicsUnder } from '../../protocols/mqtt/topics.js';

/** The rest of a longer payload is not looked at; no command comes near it. */
const MAX_COMMAND_BYTES = 256;
const KEEP_ALIVE_S = 30;

export interface BrokerOptions {
  url: string;
  username?: string;
  password?: Secret;
  prefix: string;
}

export function brokerPort({ url, username, password, prefix }: BrokerOptions): BrokerPort {
  const events = new Subject<BrokerEvent>();
  const topics = topicsUnder(prefix);
  let current: MqttClient | undefined;

  /** Without a goodbye, so that the broker publishes our will. */
  function drop(): void {
    const client = current;
    current = undefined;
    client?.end(true);
  }

  function open(): void {
    drop();
    const client = (current = mqtt.connect(url, {
      username,
      password: password?.reveal(),
      keepalive: KEEP_ALIVE_S,
      // Reconnecting and buffering are the link machine's business.
      reconnectPeriod: 0,
      queueQoSZero: false,
      will: { topic: topics.availability, payload: Buffer.from(OFFLINE), retain: true, qos: 0 },
    }));
    const report = (event: BrokerEvent): void => {
      if (client !== current) return;
      if (event.type === 'mqtt.closed') drop();
      events.next(event);
    };
    client.on('connect', () => {
      client.subscribe(topics.command);
      report({ type: 'mqtt.opened' });
    });
    client.on('message', (_topic, payload, { retain }) =>
      report({
        type: 'mqtt.received',
        payload: payload.toString('utf8', 0, MAX_COMMAND_BYTES),
        retain,
      }),
    );
    client.on('error', (error) =>
      report({ type: 'mqtt.closed', cause: error.message || (codeOf(error) ?? 'unreachable') }),
    );
    client.on('close', () => report({ type: 'mqtt.closed', cause: 'the connection was closed' }));
  }

  return {
    events,
    commands: {
      'mqtt.open': open,
      'mqtt.write': ({ messages }) => {
        for (const { topic, payload, retain } of messages)
          current?.publish(topic, payload, { retain });
      },
    },
    close: drop,
  };
}
