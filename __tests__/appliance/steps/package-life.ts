// Removal, an upgrade from the first release, and the end of a drive.
import assert from 'node:assert/strict';

import { ADAPTER_PATH, USB_CARD } from '../rig/bench.js';
import { eventually } from '../rig/patience.js';
import { PHONE_ADDRESS } from '../rig/phone.js';
import { aptInstall, CONFIG, musicReachesUsbCard, radioIsAnswered, STATE } from './checks.js';

export const packageLife = {
  async 'removal hands the sound back to BlueALSA, and a purge leaves nothing'({ pi }) {
    await pi.run('apt remove -y dashbridge');
    await pi.run(`systemctl is-active bluealsa-aplay; ls ${CONFIG} ${STATE}`);
    assert.equal(await pi.run('pgrep -u dashbridge || true'), '');

    await pi.run('apt purge -y dashbridge');
    const left = await pi.run(
      "find /etc /usr/lib /usr/share /usr/bin /var/lib /var/cache -name 'dashbridge*'",
    );
    assert.equal(left, '');
  },

  async "an upgrade from the first release keeps the owner's config and state"(bench) {
    const { pi, packages } = bench;
    await pi.run(`${aptInstall(packages.released)}
      sed -i -e 's|^port = .*|port = "${ADAPTER_PATH}"|' -e 's|^# alsa_device = .*|alsa_device = "${USB_CARD}"|' \\
        -e 's|^# sleep_command = |sleep_command = |' ${CONFIG}
      systemctl restart dashbridge`);
    await radioIsAnswered(bench);
    await eventually(() => pi.run(`grep ${PHONE_ADDRESS} ${STATE}`));
    const [config, state] = [
      await pi.run(`cat ${CONFIG}`),
      JSON.parse(await pi.run(`cat ${STATE}`)).state,
    ];

    // Both packages may bear one version number.
    await pi.run(aptInstall(`--reinstall ${packages.current}`));

    await pi.run('dashbridge help setup; systemctl is-active dashbridge');
    await radioIsAnswered(bench);
    await musicReachesUsbCard(bench);
    assert.equal(await pi.run(`cat ${CONFIG}`), config);
    const upgraded = JSON.parse(await pi.run(`cat ${STATE}`)).state;
    for (const [name, section] of Object.entries(state))
      assert.deepEqual(upgraded[name], { ...upgraded[name], ...section });
  },

  async 'when the bus sleeps the Pi powers off, and the bridge goes quietly'({ pi, car }) {
    const seen = pi.console.length;
    car.radio.select('tuner');
    car.ignition('off');

    await eventually(() => assert.ok(!pi.isOn, 'the Pi is still on'));

    const lines = pi.console.slice(seen).map(({ text }) => text);
    const lineOf = (pattern: RegExp) => {
      const index = lines.findIndex((line) => pattern.test(line));
      return index >= 0 ? index : assert.fail(`The console has no ${pattern}`);
    };
    const farewell = lines.slice(lineOf(/The bus is asleep: powering down/) + 1);
    assert.deepEqual(
      farewell.filter((line) => /dashbridge\[\d+\]/.test(line)),
      [],
    );
    assert.ok(lineOf(/Stopped dashbridge\.service/) < lineOf(/Stopping bluealsa\.service/));
    lineOf(/reboot: Power down/);
  },
};
