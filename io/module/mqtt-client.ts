import { connect } from 'node:net';

import type { MqttLogin } from '../../machines/module/ports.js';
import { Failure } from '../../protocols/kernel/failure.js';
import type { ChannelHost } from './channel.js';

const USUAL_PORT = 1883;

export async function openMqtt(host: ChannelHost, login: MqttLogin): Promise<void> {
  const { handle, signal, report } = host;
  const [name = '', port = USUAL_PORT] = login.host.split(':');
  const address = await host.guard.resolve(name);
  const { MqttClient } = await import('mqtt');
  signal.throwIfAborted();
  const socket = connect({ host: address, port: +port, noDelay: true });
  const credentials = login.username && {
    username: login.username,
    password: login.password.reveal(),
  };
  const client = new MqttClient(() => socket, { ...credentials, reconnectPeriod: 0 });
  signal.addEventListener('abort', () => client.end(true));
  client.on('message', (topic, data) =>
    report({ type: 'net.mqttMessage', handle, topic, data: new Uint8Array(data) }),
  );
  await new Promise((resolve, reject) => {
    client.on('connect', resolve).on('error', reject);
    client.on('close', () => reject(new Failure('the broker hung up')));
  });
  client.on('close', () => report({ type: 'net.ended', handle }));
  if (login.topic !== undefined) await client.subscribeAsync(login.topic);
  host.offer({
    // At least once, so that CMDRSP:OK means that the broker has it.
    async publish(topic, message) {
      await client.publishAsync(topic, message, { qos: 1 });
    },
  });
  report({ type: 'net.mqttConnected', handle });
}
