import { writeFile } from 'node:fs/promises';

import { blockedRadios, uartRadios } from '../../io/appliance/bluetooth-radio.js';
import { requireTool, runTool } from '../../io/appliance/tool.js';
import { withHandsFreeClass } from '../../protocols/appliance/system-files.js';
import { fileChange } from './file-change.js';
import type { Plan } from './plan.js';

const CALL_SOUND_UNIT = 'dashbridge-call-sound.service';

/** Plans whichever of the three is still missing. */
export async function planBluetooth({ files, changes }: Plan): Promise<void> {
  const blocked = blockedRadios(files);
  if (blocked.length > 0) {
    changes.push({
      summary: 'Unblock Bluetooth',
      // systemd-rfkill notices, and keeps it so at the next boot.
      async apply() {
        for (const { file } of blocked) await writeFile(files.locate(file), '0\n');
      },
    });
  }

  const deviceClass = fileChange(files, '/etc/bluetooth/main.conf', withHandsFreeClass);
  if (deviceClass) {
    changes.push({
      summary: `Set the hands-free class in ${deviceClass.path}`,
      async apply() {
        await deviceClass.apply();
        await requireTool('systemctl', ['restart', 'bluetooth.service']);
      },
    });
  }

  const hasOwnRadio = ((await uartRadios()) ?? []).length > 0;
  if (hasOwnRadio && !(await runTool('systemctl', ['is-enabled', CALL_SOUND_UNIT])).ok) {
    changes.push({
      summary: "Route call sound from the Pi's own radio, at every boot",
      apply: () => requireTool('systemctl', ['enable', '--now', CALL_SOUND_UNIT]),
    });
  }
}
