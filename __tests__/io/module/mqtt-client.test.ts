import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';

import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { connectAsync } from 'mqtt';
import { firstValueFrom } from 'rxjs';

import { WifiModule } from '../../../actors/module/client/wifi-module.js';
import { realClock } from '../../../io/kernel/real-clock.js';
import { hostNetwork } from '../../../io/module/host-network.js';
import { simulatedModule } from '../../../sim/module/simulation.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding, findProgram } from '../../support/needs.js';
import { patientClock } from '../../support/patient-clock.js';
import { scratchFolder } from '../../support/scratch.js';

const login = { username: 'car', password: 'right-password' };

async function startBroker() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const [passwords, config] = ['passwords', 'mosquitto.conf'].map((name) =>
    join(scratchFolder(), name),
  );
  execFileSync(findProgram('mosquitto_passwd'), [
    '-c',
    '-b',
    passwords,
    login.username,
    login.password,
  ]);
  // Run by root, it would otherwise become a user who cannot read the password file.
  writeFileSync(config, `user root\nlistener ${port} 127.0.0.1\npassword_file ${passwords}\n`);
  return {
    host: `127.0.0.1:${port}`,
    broker: spawn(findProgram('mosquitto'), ['-c', config], { stdio: 'ignore' }),
  };
}

describeNeeding(['mosquitto', 'mosquitto_passwd'], 'the simulated module and mosquitto', () => {
  let host, broker, other, module;
  beforeAll(async () => {
    ({ host, broker } = await startBroker());
    other = await eventually(() =>
      connectAsync(`mqtt://${host}`, { ...login, reconnectPeriod: 0 }, false),
    );
    module = WifiModule.open(
      simulatedModule(realClock(), { network: hostNetwork() }).port,
      patientClock(),
    );
    await module.net.setDataPath(true);
  });
  afterAll(async () => {
    broker.kill();
    await Promise.all([module.close(), other.endAsync(true)]);
  });

  test('a wrong password is refused, and nothing can be sent then', async () => {
    const refused = { status: 'error' };
    await expect(
      module.web.mqttConnect(host, { ...login, password: 'wrong' }),
    ).rejects.toMatchObject(refused);
    await expect(module.web.mqttPublish('car/speed', '0')).rejects.toMatchObject(refused);
  });

  test('messages go both ways', async () => {
    await other.subscribeAsync('car/speed');
    await module.web.mqttConnect(host, { ...login, topic: 'car/cmd' });
    const [sent, heard] = [once(other, 'message'), firstValueFrom(module.on('module.mqttMessage'))];
    await module.web.mqttPublish('car/speed', '{"kmh":50,"ü":1}');
    other.publish('car/cmd', 'honk');
    expect(String((await sent)[1])).toBe('{"kmh":50,"ü":1}');
    expect(String(Buffer.from((await heard).data))).toBe('honk');
  });

  test('a send fails once the broker has gone', async () => {
    await module.web.mqttConnect(host, login);
    broker.kill();
    await once(broker, 'close');
    await expect(module.web.mqttPublish('car/speed', '0')).rejects.toMatchObject({
      status: 'error',
    });
  });
});
