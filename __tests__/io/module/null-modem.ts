import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';

/** Two serial devices with a cable between them. */
export function nullModem() {
  const [host, device] = [openPseudoTerminal(), openPseudoTerminal()];
  host.farEnd.pipe(device.farEnd).pipe(host.farEnd);
  return {
    host: host.path,
    device: device.path,
    close() {
      host.close();
      device.close();
    },
  };
}
