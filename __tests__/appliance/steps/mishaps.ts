// What happens to a Pi in a car.
import assert from 'node:assert/strict';

import { toHex } from '../../../protocols/kernel/hex.js';
import { eventually } from '../rig/patience.js';
import {
  askBridge,
  CONFIG,
  musicReachesUsbCard,
  radioIsAnswered,
  secondsToAnnounce,
} from './checks.js';

export const mishaps = {
  async 'a replugged adapter is taken up again'(bench, note) {
    await bench.unplug('adapter');
    await eventually(async () =>
      assert.equal((await askBridge(bench, '/healthz')).status, 'failing'),
    );
    const seen = bench.pi.console.length;
    await bench.plug('adapter');

    note(
      `announced ${(await secondsToAnnounce(bench, seen)).toFixed(2)} s after the adapter appeared`,
    );
    await radioIsAnswered(bench);
  },

  async 'a replugged sound card plays again'(bench) {
    await bench.phone.playTone();
    await bench.unplug('card');
    await bench.phone.playTone();
    await bench.plug('card');

    await musicReachesUsbCard(bench);
  },

  async 'a second adapter takes neither /dev/ibus nor the bridge'(bench) {
    const { pi } = bench;
    const owner = await pi.run('readlink /dev/ibus');
    await bench.plug('stranger');
    await eventually(() => pi.run('ls /dev/serial/by-id/*STRANGER*'));
    await pi.run('udevadm trigger --settle --subsystem-match=tty');

    assert.equal(await pi.run('readlink /dev/ibus'), owner);
    await radioIsAnswered(bench);
  },

  async 'a video from the home folder reaches the screen'(bench) {
    const { pi, car } = bench;
    await pi.run(`chmod o+x /home/pi; mkdir -p /home/pi/Videos
      ffmpeg -y -v error -f lavfi -i color=red:s=160x120:r=1:d=600 -c:v mpeg4 /home/pi/Videos/Red.mp4
      sed -i 's|^# folder = .*|folder = "/home/pi/Videos"|' ${CONFIG}
      systemctl restart dashbridge`);
    const seen = car.bus.frames.length;
    await radioIsAnswered(bench);
    const offers = (row: string) =>
      eventually(() => assert.ok(car.monitor.rows.includes(row), car.monitor.rows.join()));

    // One press, once the bridge has the screen: on a slow guest a second would choose a row.
    const title = toHex(Buffer.from('Lab Song'));
    await eventually(() =>
      assert.ok(
        car.bus.frames.slice(seen).some(({ hex }) => hex.includes(title)),
        'no title',
      ),
    );
    car.monitor.press('knob');
    await offers('Video');
    car.monitor.choose('Video');
    await offers('Red');
    car.monitor.choose('Red');

    await eventually(async () => {
      const [red, green, blue] = await bench.screenColour();
      assert.ok(red > 200 && green < 60 && blue < 60, `the screen is ${[red, green, blue]}`);
    });
    car.radio.select('tuner');
  },

  async 'after a power cut the radio is answered early, and the phone comes back by itself'(
    bench,
    note,
  ) {
    const { pi, air } = bench;
    await pi.run('sync');
    await pi.cutPower();
    await bench.boot();

    note(`announced ${(await secondsToAnnounce(bench)).toFixed(2)} s after the adapter appeared`);
    const startOf = async (unit: string) =>
      Number(await pi.run(`systemctl show -P InactiveExitTimestampMonotonic ${unit}`));
    assert.ok(
      (await startOf('dashbridge')) < (await startOf('sysinit.target')),
      'it waited for the boot',
    );
    await radioIsAnswered(bench);
    await musicReachesUsbCard(bench);
    await eventually(() => assert.ok(air.routesCallsToHost(), 'call sound is not routed'));
    assert.equal(bench.stranger.bytesReceived, 0);
    assert.doesNotMatch(
      await pi.run('journalctl -b -u dashbridge'),
      /Cannot use D-Bus|install bluez/,
    );
  },
};
