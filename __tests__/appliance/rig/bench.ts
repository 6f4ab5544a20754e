// Everything around the package: a guest as the Pi, its USB devices, the car, and a guest as the phone.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { loudFrames } from '../../support/tone.js';
import { startAir } from './air.js';
import { carOnCable } from './cable.js';
import { debianTree, diskFolder } from './cache.js';
import { Guest } from './guest.js';
import { eventually } from './patience.js';
import { startPhone } from './phone.js';
import { serve } from './sockets.js';

const WAV_HEADER_BYTES = 44;

/** `stranger` has the adapter's chip, and comes first in the kernel's order when both are there at boot. */
const USB_DEVICES = {
  stranger: { driver: 'usb-serial', port: '1', serial: 'STRANGER', chardev: 'stranger' },
  adapter: { driver: 'usb-serial', port: '2', serial: 'IBUS1234', chardev: 'adapter' },
  card: { driver: 'usb-audio', port: '3', audiodev: 'speaker', buffer: 65_536 },
};
type UsbDevice = keyof typeof USB_DEVICES;

export const ADAPTER_PATH = '/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_IBUS1234-if00-port0';
export const USB_CARD = 'plughw:CARD=Audio';
/** It stands for a Pi's HDMI sound, which is what `default` means there. QEMU's USB card cannot record. */
export const BUILT_IN_CARD = 'plughw:CARD=Intel';

export async function setUpBench() {
  const [tree, disk] = [debianTree(), diskFolder()];
  const folder = mkdtempSync(join(tmpdir(), 'dashbridge-appliance-'));
  const share = join(folder, 'share');
  mkdirSync(share);
  const air = await startAir(tree, folder);
  const cable = await carOnCable(join(folder, 'adapter'), 'e39-mk4');
  const stranger = { bytesReceived: 0 };
  await serve(join(folder, 'stranger'), (socket) =>
    socket.on('data', (bytes) => (stranger.bytesReceived += bytes.length)),
  );
  const pi = await Guest.create('pi', folder, disk);
  const phoneGuest = await Guest.create('phone', folder, disk);
  const speakerFile = join(folder, 'speaker.wav');

  const plugged = new Set<UsbDevice>(['adapter', 'card']);
  const isSerial = (id: UsbDevice) => id !== 'card';
  const optionsOf = (id: UsbDevice) => [
    ...(isSerial(id) ? [`-chardev socket,id=${id},path=${join(folder, id)}`] : []),
    `-device ${JSON.stringify({ id, ...USB_DEVICES[id] })}`,
  ];

  return {
    ...cable,
    folder,
    pi,
    air,
    stranger,
    startPhone: () => startPhone(phoneGuest, share),

    /** Returns the file's path in the guests. */
    share(file: string, name: string) {
      cpSync(file, join(share, name));
      return `/mnt/${name}`;
    },

    boot: () =>
      pi.boot([
        '-device bochs-display -device qemu-xhci',
        '-audiodev none,id=nowhere -device intel-hda -device hda-micro,audiodev=nowhere',
        `-audiodev wav,id=speaker,path=${speakerFile}`,
        ...[...plugged].flatMap(optionsOf),
      ]),

    async plug(id: UsbDevice) {
      if (isSerial(id)) {
        const addr = { type: 'unix', data: { path: join(folder, id) } };
        const backend = { type: 'socket', data: { addr, server: false } };
        await pi.qemu('chardev-add', { id, backend });
      }
      await pi.qemu('device_add', { id, ...USB_DEVICES[id] });
      plugged.add(id);
    },

    async unplug(id: UsbDevice) {
      const seen = pi.console.length;
      await pi.qemu('device_del', { id });
      await pi.printed(/USB disconnect/, seen);
      if (isSerial(id)) await eventually(() => pi.qemu('chardev-remove', { id }));
      plugged.delete(id);
    },

    /** How many loud frames have left the USB card since it was plugged in. */
    loudFrames: () => loudFrames(readFileSync(speakerFile).subarray(WAV_HEADER_BYTES)),

    /** Red, green and blue in the middle of the screen. */
    async screenColour() {
      const filename = join(folder, 'screen.ppm');
      await pi.qemu('screendump', { filename });
      const picture = readFileSync(filename);
      const header = /^P6\s(\d+) (\d+)\s255\s/.exec(picture.toString('latin1', 0, 32));
      assert.ok(header);
      const [width, height] = [Number(header[1]), Number(header[2])];
      const middle = header[0].length + 3 * ((height >> 1) * width + (width >> 1));
      return [...picture.subarray(middle, middle + 3)];
    },

    async tearDown() {
      await Promise.all([pi.cutPower(), phoneGuest.cutPower()]);
      air.stop();
    },
  };
}
