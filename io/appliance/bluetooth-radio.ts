import type { HostFiles } from './doctor/host-files.js';
import { runTool } from './tool.js';

/** Broadcom and Cypress, as deploy/route-call-sound knows them. */
const PI_RADIO_MAKERS = /Manufacturer: .*\((15|305)\)/;
const READ_SCO_PCM_SETTINGS = ['0x3f', '0x1d'];
const ROUTE_TO_HOST = '01';

/** The switches that keep a Bluetooth radio off: its name, such as `hci0`, and the file that holds a 1. */
export function blockedRadios(files: HostFiles): { name: string | undefined; file: string }[] {
  return files
    .list('/sys/class/rfkill')
    .map((entry) => `/sys/class/rfkill/${entry}`)
    .filter(
      (folder) =>
        files.read(`${folder}/type`) === 'bluetooth' && files.read(`${folder}/soft`) === '1',
    )
    .map((folder) => ({ name: files.read(`${folder}/name`), file: `${folder}/soft` }));
}

/** The radios that hang on a UART, as a Pi's own does. Undefined without BlueZ's tools. */
export async function uartRadios(): Promise<string[] | undefined> {
  const { ok, output } = await runTool('hciconfig', []);
  return ok
    ? [...output.matchAll(/^(hci\d+):.*Bus: UART/gm)].flatMap(([, name]) => name ?? [])
    : undefined;
}

/** Where a radio sends call sound. Only a Pi's own kind needs telling, and only root may ask it. */
export async function callSoundRoute(
  radio: string,
): Promise<'host' | 'pins' | 'other radio' | 'unknown'> {
  const builtIn = await uartRadios();
  if (!builtIn) return 'unknown';
  if (!builtIn.includes(radio)) return 'other radio';
  const version = await runTool('hciconfig', [radio, 'version']);
  if (!version.output.includes('Manufacturer:')) return 'unknown';
  if (!PI_RADIO_MAKERS.test(version.output)) return 'other radio';
  const { output } = await runTool('hcitool', ['-i', radio, 'cmd', ...READ_SCO_PCM_SETTINGS]);
  // The reply repeats the opcode, then has a status and the route.
  const route = /\b1D FC 00 (\w\w)/.exec(output)?.[1];
  if (route === undefined) return 'unknown';
  return route === ROUTE_TO_HOST ? 'host' : 'pins';
}

/** The most that the device tree allows a radio's UART, in baud. */
export function uartSpeed(files: HostFiles, radio: string): number | undefined {
  const cell = files.bytes(`/sys/class/bluetooth/${radio}/device/of_node/max-speed`);
  return cell?.length === 4 ? cell.readUInt32BE() : undefined;
}
