import { USUAL_BAUD_RATE } from '../../actors/module/config.js';
import { modulePort } from '../../actors/module/pipeline/module-port.js';
import type { ModulePort } from '../../machines/module/ports.js';
import { realClock } from '../kernel/real-clock.js';
import { serialPort } from '../kernel/serial-port.js';

/** The port of a module on a serial device: `WifiModule.open(serialModule(path), realClock())`. */
export function serialModule(path: string, baudRate = USUAL_BAUD_RATE): ModulePort {
  return modulePort(serialPort('uart', { path, baudRate }), realClock());
}
