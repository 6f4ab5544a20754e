import { log, multiselect, spinner } from '@clack/prompts';

import { usbSerialDevices } from '../../io/appliance/adapters.js';
import { listenForCar } from '../../io/appliance/bus-listener.js';
import { statusOnceHeard } from '../../io/appliance/doctor/service.js';
import { ServiceClient } from '../../io/appliance/service-client.js';
import { realClock } from '../../io/kernel/real-clock.js';
import { printable } from '../../protocols/kernel/printable.js';
import type { Plan } from './plan.js';
import { answerTo, askForName, type Choice, choose, shown } from './questions.js';

/** The full UART, once the boot files have put it on pins 8 and 10. */
export const HEADER_UART = '/dev/ttyAMA0';
const LISTEN_MS = 15_000;

/** The adapter's path, or undefined to leave the config as it is. */
export async function askForAdapter(plan: Plan): Promise<string | undefined> {
  const { files, config } = plan;
  for (;;) {
    const devices = usbSerialDevices(files).map(({ path, stablePath, description }) => ({
      value: stablePath ?? path,
      label: description,
      hint: path,
    }));
    if (devices.length === 0) log.warn('No USB serial device is plugged in.');
    const heard = devices.length > 0 ? await findCar(plan, devices) : [];
    if (heard.length === 1) return heard[0];

    const answer = await choose<string | undefined>(
      'Which is the I-Bus adapter?',
      [
        { value: 'again', label: 'Look again' },
        ...devices,
        ...(files.piModel
          ? [{ value: HEADER_UART, label: "A transceiver on the Pi's header" }]
          : []),
        { value: 'other', label: 'Another path' },
        { value: undefined, label: 'Leave it as it is', hint: config.ibus.port ?? 'not set' },
      ],
      'again',
    );
    if (answer === 'other') return askForName('The path of the serial device');
    if (answer !== 'again') return answer;
  }
}

/** Opening a port can reset what is behind it, so only those that the owner allows are opened. */
async function findCar(plan: Plan, devices: Choice<string>[]): Promise<string[]> {
  const allowed = await answerTo(
    multiselect({
      message:
        'Turn the key to position 2. On which ports may I listen for the car? Nothing is sent.',
      options: devices.map(shown),
      initialValues: devices.map(({ value }) => value),
      required: false,
    }),
  );
  if (allowed.length === 0) return [];
  const progress = spinner();
  progress.start('Listening; press a button on the radio');
  const enough = new AbortController();
  const outcomes = await Promise.all(
    allowed.map(async (path) => {
      const obstacle = await listenOn(plan, path, enough.signal);
      if (obstacle === undefined) enough.abort();
      return { path, obstacle };
    }),
  );
  const heard = outcomes.filter(({ obstacle }) => obstacle === undefined).map(({ path }) => path);
  if (heard.length > 0) progress.stop(printable(`The car is on ${heard.join(' and ')}`));
  else progress.error(`The car was not heard`);
  for (const { obstacle } of heard.length > 0 ? [] : outcomes) log.warn(printable(obstacle ?? ''));
  return heard;
}

/** Undefined if the car was heard. A port that the bridge holds is left to it, and the bridge is asked. */
async function listenOn(
  { files, config }: Plan,
  path: string,
  enough: AbortSignal,
): Promise<string | undefined> {
  const service = new ServiceClient(config.http);
  const status = await service.status();
  const silence = `Nothing came on ${path}`;
  if (status?.port && status.bus !== 'unplugged' && files.isSame(status.port, path)) {
    const { framesReceived } = await statusOnceHeard(
      realClock(),
      service,
      status,
      LISTEN_MS,
      enough,
    );
    return framesReceived > 0 ? undefined : silence;
  }
  const { isHeard, refusal } = await listenForCar(
    realClock(),
    files.locate(path),
    LISTEN_MS,
    enough,
  );
  return isHeard ? undefined : (refusal ?? silence);
}
