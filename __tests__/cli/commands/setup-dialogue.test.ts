import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';

import { afterEach, expect, test } from '@jest/globals';
import { parse } from 'smol-toml';

import { fromHex } from '../../../protocols/kernel/hex.js';
import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { CLI } from '../../support/cli.js';
import { eventually } from '../../support/eventually.js';
import { describeNeeding, findProgram } from '../../support/needs.js';
import { scratchHost } from '../../support/scratch-host.js';
import { loudFrames, tone } from '../../support/tone.js';

const CONFIG = 'etc/dashbridge/config.toml';
const HOTSPOT = 'etc/NetworkManager/system-connections/dashbridge-hotspot.nmconnection';
const FRESH_PI = {
  // Nothing can listen on port 0, so no bridge of this machine is asked.
  [CONFIG]: '# Mine\n[ibus]\nport = "/dev/ibus"\n[http]\nlisten = "127.0.0.1:0"\n',
  'etc/bluetooth/main.conf': '[General]\n#Class = 0x000100\n',
  'boot/firmware/config.txt': 'dtoverlay=miniuart-bt\n[all]\n',
  'boot/firmware/cmdline.txt': 'console=serial0,115200 console=tty1 rootwait\n',
  'proc/device-tree/model': 'Raspberry Pi 4 Model B Rev 1.4\0',
  'run/systemd/system/.keep': '',
  'sys/class/rfkill/rfkill0/type': 'bluetooth\n',
  'sys/class/rfkill/rfkill0/soft': '1\n',
};

const cleanUps = [];
afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

function freshPi(files = {}) {
  const host = scratchHost({ ...FRESH_PI, ...files });
  host.useAlsa(tone(64_000));
  host.standIn('systemctl', '[ "$1" != is-enabled ]');
  host.standIn('hciconfig', 'printf "hci0:\\tType: Primary  Bus: UART\\n"');
  host.standIn('nmcli', '[ "$1" != --terse ] || echo wifi:disconnected:');
  return host;
}

/** A device that repeats some bytes, and counts what it is sent. */
function chatter(bytes) {
  const { path, farEnd, close } = openPseudoTerminal();
  const device = { path, received: 0 };
  farEnd.on('data', (chunk) => (device.received += chunk.length));
  const talking = setInterval(() => farEnd.write(bytes), 50);
  cleanUps.push(() => (clearInterval(talking), close()));
  return device;
}

/** Setup in a real terminal. */
function startSetup(host, flags = '') {
  const words = ['-u', '-f', '/dev/null', '-S', host.path('tmux')];
  const tmux = (...more) => execFileSync('tmux', [...words, ...more], { encoding: 'utf8' });
  const env = Object.entries(host.env).map(([name, value]) => `${name}=${value}`);
  const command = `env -i TERM=xterm LANG=C.UTF-8 ${env.join(' ')} ${process.execPath} ${CLI} setup ${flags}`;
  tmux('new', '-d', '-x', '140', '-y', '250', 'sh', '-c', `${command}; echo ended $?; read x`);
  cleanUps.push(() => spawnSync('tmux', [...words, 'kill-server']));
  const shows = (pattern) =>
    eventually(() => {
      const screen = tmux('capture-pane', '-p');
      expect(screen).toMatch(pattern);
      return screen;
    });
  return {
    shows,
    async answer(question, ...keys) {
      await shows(new RegExp(`◆ +.*${question}`));
      tmux('send-keys', ...keys);
    },
  };
}

/** What a camera reads from the QR codes on a screen. */
function scanned(host, screen) {
  const codes = screen.match(/(^│ +█[█▀▄ ]+█\n){10,}/gm);
  return codes.map((code) => {
    const rows = code
      .trim()
      .split('\n')
      .map((line) => [...line.replace(/^│ +/, '')]);
    const pixels = rows.flatMap((row) =>
      ['█▀', '█▄'].map((light) => row.map((cell) => Number(!light.includes(cell)))),
    );
    const scaled = pixels.flatMap((row) =>
      Array(4).fill(row.flatMap((pixel) => Array(4).fill(pixel)).join(' ')),
    );
    host.write('code.pbm', `P1\n${4 * rows[0].length} ${scaled.length}\n${scaled.join('\n')}\n`);
    return execFileSync(
      findProgram('zbarimg'),
      ['-q', '--raw', '--nodbus', host.path('code.pbm')],
      { encoding: 'utf8' },
    ).trim();
  });
}

describeNeeding(['root', 'tmux', 'aplay', 'zbarimg'], 'the dialogue', () => {
  test('takes a fresh Pi from nothing to the doctor', async () => {
    const host = freshPi();
    const gps = chatter(
      Buffer.from('$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,,*47\r\n'),
    );
    const car = chatter(fromHex('80 04 BF 11 03 29'));
    host.addUsbSerial(0, 'GPS', 'G1', gps.path);
    host.addUsbSerial(1, 'FT232R', 'A50285BI', car.path);
    const { answer, shows } = startSetup(host);

    await answer('may I listen', 'Enter');
    await answer('wired to the car', 'Down', 'Enter');
    await answer('Its name', 'speaker', 'Enter');
    await answer('Did you hear it', 'Enter');
    await answer('microphone on', 'Down', 'Enter');
    await answer('Its name', 'microphone', 'Enter');
    await shows(/At its loudest +█+░+ -11 dB/);
    await answer('Keep this microphone', 'y');
    await shows(/- dtoverlay=miniuart-bt[^]*\+ #dtoverlay=miniuart-bt/);
    await answer('Change the boot files', 'y');
    await answer('Make a Wi-Fi hotspot', 'y');
    await shows(/Go ahead/);
    expect([gps.received, car.received]).toEqual([0, 0]);
    await answer('Go ahead', 'y');
    const screen = await shows(/ended \d/);

    const { http, ...config } = parse(host.read(CONFIG));
    expect(config).toEqual({
      ibus: { port: '/dev/serial/by-id/usb-FT232R_A50285BI' },
      bluetooth: { alsa_device: 'speaker' },
      telephone: { microphone: 'microphone' },
    });
    expect(host.read('sys/class/rfkill/rfkill0/soft')).toBe('0\n');
    expect(host.read('etc/bluetooth/main.conf')).toContain('\nClass = 0x200408\n');
    expect(host.read('boot/firmware/config.txt')).toBe('#dtoverlay=miniuart-bt\n[all]\n');
    expect(host.read('boot/firmware/config.txt.before-dashbridge')).toBe(
      FRESH_PI['boot/firmware/config.txt'],
    );
    expect(host.calls()).toEqual(
      expect.arrayContaining([
        'systemctl restart bluetooth.service',
        'systemctl enable --now dashbridge-call-sound.service',
        'systemctl restart dashbridge.service',
        expect.stringMatching(/^nmcli connection up/),
      ]),
    );
    const [, password] = /^psk=(\w{16})$/m.exec(host.read(HOTSPOT));
    expect(statSync(host.path(HOTSPOT)).mode & 0o777).toBe(0o600);
    expect(host.calls().join()).not.toContain(password);
    expect(scanned(host, screen)).toEqual([
      `WIFI:T:WPA;S:dashbridge;P:${password};;`,
      `http://10.42.0.1:0/?token=${http.token}`,
    ]);
    expect(screen).toMatch(/ok +Speaker +speaker opens[^]*ok +Bus traffic/);
  });

  test.each([
    ['no at the end', 'n'],
    ['Ctrl-C', 'C-c'],
  ])('after %s, the tone has played and nothing has changed', async (_case, key) => {
    const host = freshPi();
    const { answer, shows } = startSetup(host, '--port /dev/ttyAMA0 --microphone microphone');

    await answer('wired to the car', 'Down', 'Enter');
    await answer('Its name', 'speaker', 'Enter');
    await answer('Did you hear it', 'Enter');
    await shows(/\+ dtoverlay=disable-bt[^]*\+ console=tty1 rootwait/);
    await answer('Change the boot files', 'y');
    await answer('Make a Wi-Fi hotspot', 'y');
    await answer('Go ahead', key);
    await shows(/Nothing has changed[^]*ended 1/);

    expect(loudFrames(readFileSync(host.path('played.raw')))).toBeGreaterThan(22_000);
    for (const [name, content] of Object.entries(FRESH_PI)) expect(host.read(name)).toBe(content);
    expect(existsSync(host.path(HOTSPOT))).toBe(false);
    expect(host.calls().filter((call) => !/^hciconfig$|is-enabled|--terse/.test(call))).toEqual([]);
  });

  test('boot files that the owner declines stay, and a Wi-Fi in use is not cut', async () => {
    const host = freshPi({ 'proc/device-tree/model': 'Raspberry Pi 5 Model B Rev 1.0\0' });
    host.standIn('nmcli', '[ "$1" != --terse ] || echo wifi:connected:1234');
    const { answer, shows } = startSetup(
      host,
      '--port /dev/ttyAMA0 --speaker speaker --microphone microphone',
    );

    await shows(/\+ dtparam=uart0=on/);
    await answer('Change the boot files', 'Enter');
    await answer('Make a Wi-Fi hotspot', 'y');
    await answer('Go ahead', 'y');
    await shows(/The hotspot starts whenever[^]*ended/);

    expect(host.read('boot/firmware/config.txt')).toBe(FRESH_PI['boot/firmware/config.txt']);
    expect(host.calls().join()).not.toContain('connection up');
  });
});
