import { expect, test } from '@jest/globals';
import mqtt from 'mqtt';

import { startCli } from '../../support/cli.js';
import { configFile } from '../../support/config-file.js';
import { eventually } from '../../support/eventually.js';
import { startMosquitto } from '../../support/mosquitto.js';
import { describeNeeding } from '../../support/needs.js';

async function watch(url) {
  const client = await mqtt.connectAsync(url, { reconnectPeriod: 0 });
  const latest = {};
  client.on('message', (topic, payload) => (latest[topic] = payload.toString()));
  client.on('error', () => client.end(true));
  await client.subscribeAsync('#');
  return { client, sees: (topic, text) => eventually(() => expect(latest[topic]).toContain(text)) };
}

describeNeeding(['mosquitto'], 'the daemon and a real broker', () => {
  const daemonFor = (url) => {
    const config = configFile(
      `[mqtt]\nurl = "${url}"\nusername = "car"\npassword = "hunter2"\ncommands = ["pause"]`,
    );
    return startCli([
      'run',
      '--sim',
      '--listen',
      'off',
      '--log-level',
      'debug',
      '--config',
      config,
    ]);
  };

  test('state arrives, a listed command is obeyed, and the end is announced', async () => {
    const { url } = await startMosquitto();
    const daemon = daemonFor(url);
    const { client, sees } = await watch(url);
    await sees('dashbridge/availability', 'online');
    await sees('homeassistant/sensor/dashbridge/speed_kmh/config', '"device_class":"speed"');
    await sees('dashbridge/vehicle', '"ignition":"on"');
    await sees('dashbridge/player', '"status":"playing"');

    client.publish('dashbridge/command', 'next');
    client.publish('dashbridge/command', 'pause');
    await daemon.printed(/Refused the MQTT command "next"/);
    await sees('dashbridge/player', '"status":"paused"');

    const { status, stdout, stderr } = await daemon.stop();
    await sees('dashbridge/availability', 'offline');
    expect(status).toBe(0);
    expect(stdout + stderr).not.toContain('hunter2');
  });

  test('a broker that comes back empty is told everything again', async () => {
    const broker = await startMosquitto();
    const daemon = daemonFor(broker.url);
    await daemon.printed(/Connected to the MQTT broker/);
    await broker.stop();
    await daemon.printed(/No MQTT broker/);

    const { sees } = await watch((await startMosquitto(broker.port)).url);

    await sees('dashbridge/availability', 'online');
    await sees('dashbridge/vehicle', '"ignition":"on"');
  });
});
