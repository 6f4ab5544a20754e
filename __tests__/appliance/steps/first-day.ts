// From a fresh system to music.
import assert from 'node:assert/strict';

import { ADAPTER_PATH, BUILT_IN_CARD, USB_CARD } from '../rig/bench.js';
import { eventually } from '../rig/patience.js';
import { PHONE_ADDRESS } from '../rig/phone.js';
import {
  aptInstall,
  askBridge,
  asOwner,
  CONFIG,
  doctor,
  musicReachesUsbCard,
  radioIsAnswered,
} from './checks.js';

/** Each question of the dialogue, and the keys that answer it. */
const DIALOGUE = [
  [/may I listen/, 'Enter'],
  [/wired to the car/, 'Enter'],
  [/Did you hear it/, 'Enter'],
  [/microphone on/, 'Enter'],
  [/Keep this microphone/, 'y'],
  [/Make a Wi-Fi hotspot/, 'y'],
  [/Go ahead/, 'y'],
] as const;

export const firstDay = {
  async 'apt installs the package, with BlueALSA, and points to setup'(bench) {
    const { pi, car } = bench;
    await pi.run('rfkill block bluetooth');
    car.ignition('on');

    assert.match(await pi.run(aptInstall(bench.packages.current)), /sudo dashbridge setup/);

    await pi.run('systemctl is-active dashbridge bluealsa; ls /var/cache/dashbridge/*.cache');
    const status = await pi.run('cat /proc/$(systemctl show -P MainPID dashbridge)/status');
    assert.match(status, new RegExp(`^Uid:\\t${await pi.run('id -u dashbridge')}\\t`, 'm'));
    assert.match(status, /^CapBnd:\t0+\n[^]*^NoNewPrivs:\t1\nSeccomp:\t2$/m);
  },

  async 'the bridge announces itself, and answers the radio'(bench) {
    await bench.announced(0);
    await radioIsAnswered(bench);
  },

  async 'the doctor names what a fresh system lacks'(bench) {
    const { status, output } = await bench.pi.attempt(asOwner('dashbridge doctor'));
    assert.equal(status, 2);
    assert.match(output, /run the command with sudo/);

    const checks = await doctor(bench);
    assert.match(checks.BlueZ, /^fault: .*rfkill/);
    assert.match(checks.Speaker, /^warning: default leads to HDA Intel, and not to the USB card/);
    assert.match(checks['Adapter name'], /^warning/);
    assert.match(checks['Bus traffic'], /^ok: the bridge has heard/);
  },

  async 'setup --yes sets what is named, and the service takes it up'(bench) {
    const { pi } = bench;
    const flags = `--port ${ADAPTER_PATH} --speaker ${USB_CARD} --microphone ${BUILT_IN_CARD}`;
    await pi.run(asOwner(`sudo dashbridge setup --yes ${flags}`));

    const { output } = await pi.attempt(`diff /usr/share/dashbridge/config.toml ${CONFIG}`);
    assert.deepEqual(output.match(/^[<>].*/gm), [
      '< port = "/dev/ibus"',
      `> port = "${ADAPTER_PATH}"`,
      `> alsa_device = "${USB_CARD}"`,
      `> microphone = "${BUILT_IN_CARD}"`,
    ]);
    assert.equal(await pi.run(`stat -c '%U:%G %a' ${CONFIG}`), 'root:dashbridge 640');
    assert.equal((await askBridge(bench, '/api/status')).port, ADAPTER_PATH);
  },

  async 'the dialogue plays a tone, prepares Bluetooth and makes a hotspot'(bench) {
    const { pi, air } = bench;
    await pi.run(`modprobe mac80211_hwsim radios=1; systemctl start NetworkManager
      until nmcli -t device | grep -q wifi:disconnected; do sleep 1; done`);
    const [loudBefore, wasRouted] = [bench.loudFrames(), air.routesCallsToHost()];
    await pi.run(
      `systemd-run --scope -q tmux new -d -x 120 -y 200 '${asOwner('sudo dashbridge setup')}; echo ended $?; sleep inf' >/dev/null 2>&1`,
    );
    const shows = (pattern: RegExp) =>
      eventually(async () => {
        const screen = await pi.run('tmux capture-pane -p -S -');
        return pattern.exec(screen) ? screen : assert.fail(`No ${pattern} in:\n${screen}`);
      });

    for (const [question, keys] of DIALOGUE) {
      await shows(question);
      await pi.run(`tmux send-keys ${keys}`);
    }
    const screen = await shows(/ended \d/);

    assert.match(screen, /Pairing is open[^]*ok +Device class[^]*ok +Call sound[^]*ended 0/);
    assert.ok(bench.loudFrames() > loudBefore, 'no tone left the USB card');
    assert.deepEqual([wasRouted, air.routesCallsToHost()], [false, true]);
    const [url] = /http:\/\/10\.42\.0\.1\S+/.exec(screen)!;
    const statusOf = (address: string) =>
      pi.run(`curl -sL -b none -o /dev/null -w '%{http_code}' '${address}'`);
    assert.deepEqual([await statusOf(url), await statusOf(url.split('?')[0])], ['200', '401']);
    await pi.run(
      'tmux kill-server; systemctl stop NetworkManager wpa_supplicant; rmmod mac80211_hwsim',
    );
  },

  async 'a phone pairs with a hands-free kit, and its title shows in the car'(bench) {
    const { car, pi } = bench;
    await bench.phone.pair();

    await pi.printed(new RegExp(`Paired with ${PHONE_ADDRESS}`));
    assert.equal((await bench.phone.state()).car.Class & 0x1ffc, 0x408);
    await radioIsAnswered(bench);
    await eventually(() => assert.match(JSON.stringify(car.monitor), /Lab Song/));
  },

  'its music leaves the USB card': musicReachesUsbCard,

  async 'the doctor finds no fault while the service runs, and its report names nobody'(bench) {
    const checks = await doctor(bench, '--report /tmp/report.json');
    // The cable gives none.
    delete checks.Echo;
    assert.deepEqual(
      Object.entries(checks).filter(([, outcome]) => !/^(ok|skipped)/.test(outcome)),
      [],
    );
    assert.match(checks.Speaker, /^ok: .*USB Audio/);

    const report = await bench.pi.run('cat /tmp/report.json');
    assert.doesNotMatch(report, /00:AA:01|00_AA_01|Lab Song|IBUS1234/);
    const { versions, modules, notes, recording } = JSON.parse(report);
    assert.deepEqual(notes, []);
    assert.match(versions.bluez, /^5\./);
    assert.ok(modules.heard.includes('RAD'));
    assert.equal(JSON.parse(recording.split('\n', 1)[0]).masked, true);
  },
};
