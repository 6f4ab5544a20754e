import { log, note } from '@clack/prompts';

import {
  withBootLines,
  withoutConsoleOn,
  withoutMiniUartBluetooth,
} from '../../protocols/appliance/system-files.js';
import { HEADER_UART } from './adapter-step.js';
import { fileChange } from './file-change.js';
import type { Plan } from './plan.js';
import { agrees } from './questions.js';

/** Shows what the adapter's place asks of the Pi's boot files, and plans it if the owner agrees. */
export async function askAboutBootFiles(
  { files, changes, results }: Plan,
  port: string | undefined,
): Promise<void> {
  const model = files.piModel;
  if (model === undefined) return;
  const folder = files.target('/boot/firmware/config.txt') ? '/boot/firmware' : '/boot';
  const isPi5 = /Pi (?:Compute Module )?5/.test(model);
  // A Pi 5 has a UART for each, and its serial0 is the debug socket.
  const usesHeader = port === HEADER_UART || (port === '/dev/serial0' && !isPi5);
  const lines = !usesHeader
    ? []
    : isPi5
      ? ['dtparam=uart0=on']
      : ['enable_uart=1', 'dtoverlay=disable-bt'];
  const consoles = usesHeader ? ['serial0', 'ttyAMA0'] : [];
  const edits = [
    fileChange(files, `${folder}/config.txt`, (text) =>
      withBootLines(withoutMiniUartBluetooth(text), lines),
    ),
    fileChange(files, `${folder}/cmdline.txt`, (text) => withoutConsoleOn(text, consoles)),
  ].filter((edit) => edit !== undefined);
  if (edits.length === 0) return;

  if (!usesHeader) log.info('Bluetooth is on the mini UART, which is too slow for music.');
  else if (isPi5) log.info("The bus needs the header's UART, with no console on it.");
  else log.warn("The bus takes the UART of the Pi's own Bluetooth: use a USB dongle.");
  for (const edit of edits) note(edit.lines, edit.path);
  if (!(await agrees('Change the boot files like this?', false))) return;
  changes.push(...edits.map(({ path, apply }) => ({ summary: `Change ${path}`, apply })));
  results.push(() => log.warn('The boot files count from the next start: sudo reboot'));
}
