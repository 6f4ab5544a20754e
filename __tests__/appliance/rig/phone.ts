import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'rolldown';

import { MODULE_BUILDS } from '../../../scripts/bundle-command.js';
import type { Guest } from './guest.js';

export const PHONE_ADDRESS = '00:AA:01:01:00:42';

/** Makes a guest the phone: BlueZ, BlueALSA as a music source, a player and a gateway for calls. */
export async function startPhone(guest: Guest, share: string) {
  await build({
    input: '__tests__/appliance/rig/phone-main.ts',
    platform: 'node',
    resolve: MODULE_BUILDS,
    external: ['koffi'],
    output: { file: join(share, 'phone/main.mjs'), codeSplitting: false },
  });
  for (const name of ['koffi', '@koromix/koffi-linux-x64'])
    cpSync(join('node_modules', name), join(share, 'phone/node_modules', name), {
      recursive: true,
    });

  await guest.boot();
  await guest.run(`
    for deb in /srv/repo/{bluez-alsa,lib}*.deb; do
      dpkg-deb --fsys-tarfile $deb | tar -x --keep-directory-symlink -C / --exclude='*/systemd/*'
    done
    cp -a /mnt/phone /opt/
    mkdir -p /var/lib/bluealsa
    echo '<busconfig><policy user="root"><allow send_destination="*"/></policy></busconfig>' >/etc/dbus-1/system.d/phone.conf
    systemctl reload dbus
    systemctl start bluetooth
    systemd-run -u bluealsa bluealsa -B peer -p a2dp-source
    systemd-run -u phone -E LAB_BTVIRT=relayed -E LAB_PEER_ADAPTER=hci0 node /opt/phone/main.mjs
    until [ -S /run/phone.sock ]; do systemctl -q is-active phone; sleep 1; done`);

  async function ask(word: string) {
    const reply = await guest.run(`echo ${word} | socat -t 600 - UNIX-CONNECT:/run/phone.sock`);
    const { result, error } = JSON.parse(reply);
    assert.equal(error, undefined);
    return result;
  }
  return { pair: () => ask('pair'), state: () => ask('state'), playTone: () => ask('tone') };
}
