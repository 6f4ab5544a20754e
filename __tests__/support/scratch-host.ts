import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { findProgram } from './needs.js';
import { scratchFolder } from './scratch.js';

/**
 * A folder that stands for the machine, for setup and the doctor. With `env`, a command sees only its
 * files, its programs and its ALSA devices, and no system bus.
 */
export function scratchHost(files = {}, links = {}) {
  const root = scratchFolder();
  const path = (name: string) => join(root, name);
  const make = (name: string) => (mkdirSync(dirname(path(name)), { recursive: true }), path(name));
  const host = {
    path,
    files: new HostFiles(root),
    env: {
      DASHBRIDGE_ROOT: root,
      PATH: path('bin'),
      ALSA_CONFIG_PATH: path('alsa.conf'),
      DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${path('no-bus')}`,
    },
    read: (name: string) => readFileSync(path(name), 'utf8'),
    write: (name: string, content: string | Uint8Array) => writeFileSync(make(name), content),
    link: (name: string, target: string) => symlinkSync(target, make(name)),

    /** A shell script in a program's place. Its calls are noted. */
    standIn(name: string, script = '') {
      const text = `#!/bin/sh\necho ${name} "$@" >>${path('calls')}\n${script}\n`;
      writeFileSync(make(`bin/${name}`), text, { mode: 0o755 });
    },
    calls: () => (existsSync(path('calls')) ? host.read('calls').trim().split('\n') : []),

    /** The real aplay and arecord. The device `speaker` plays into `played.raw`, and `microphone` hears `sound`. */
    useAlsa(sound = Buffer.alloc(0)) {
      for (const name of ['aplay', 'arecord']) host.link(`bin/${name}`, findProgram(name)!);
      host.write('heard.raw', sound);
      host.write(
        'alsa.conf',
        `pcm.speaker { type file; slave.pcm { type null } file "${path('played.raw')}" }
        pcm.microphone { type file; slave.pcm { type null } file /dev/null; infile "${path('heard.raw')}" }`,
      );
    },

    /** A USB serial device as the kernel and udev show it. `device` is a pseudo-terminal, if it must open. */
    addUsbSerial(number: number, product: string, serial?: string, device?: string) {
      const [name, usb] = [`ttyUSB${number}`, `sys/devices/usb1/1-${number}`];
      if (device) host.link(`dev/${name}`, device);
      else host.write(`dev/${name}`, '');
      for (const [file, text] of Object.entries({ idVendor: '0403', product, serial }))
        if (text) host.write(`${usb}/${file}`, `${text}\n`);
      host.write(`${usb}/interface/${name}/port_number`, '0');
      host.link(`sys/class/tty/${name}/device`, path(`${usb}/interface/${name}`));
      host.link(`dev/serial/by-path/usb-0:${number}`, `../../${name}`);
      const byId = `dev/serial/by-id/usb-${product}${serial ? `_${serial}` : ''}`;
      if (!existsSync(path(byId))) host.link(byId, `../../${name}`);
    },
  };
  host.write('alsa.conf', '');
  for (const [name, content] of Object.entries(files)) host.write(name, content);
  for (const [name, target] of Object.entries(links)) host.link(name, target);
  return host;
}

/** /proc/asound on a Pi 4 with a USB sound card. */
export const PI_SOUND_CARDS = {
  'proc/asound/cards': ` 0 [vc4hdmi0       ]: vc4-hdmi - vc4-hdmi-0
                      vc4-hdmi-0
 1 [Headphones     ]: bcm2835_headpho - bcm2835 Headphones
                      bcm2835 Headphones
 2 [Device         ]: USB-Audio - USB Audio Device
                      C-Media Electronics Inc. USB Audio Device at usb-0000:01:00.0-1.3, full speed
`,
  'proc/asound/pcm': `00-00: MAI PCM i2s-hifi-0 : MAI PCM i2s-hifi-0 : playback 1
01-00: bcm2835 Headphones : bcm2835 Headphones : playback 8
02-00: USB Audio : USB Audio : playback 1 : capture 1
`,
  'proc/asound/card0/id': 'vc4hdmi0\n',
  'proc/asound/card1/id': 'Headphones\n',
  'proc/asound/card2/id': 'Device\n',
  'proc/asound/card2/usbid': '0d8c:0014\n',
};
