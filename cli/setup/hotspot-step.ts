import { log } from '@clack/prompts';
import { renderUnicodeCompact } from 'uqr';

import {
  freshSecret,
  hasHotspot,
  HOTSPOT_ADDRESS,
  HOTSPOT_NAME,
  saveHotspot,
  startHotspot,
  wifiState,
} from '../../io/appliance/setup/hotspot.js';
import { DEFAULT_LISTEN, parseAddress } from '../../protocols/inspector/listen-address.js';
import type { Plan } from './plan.js';
import { agrees } from './questions.js';

/** About 79 and 129 bits. */
const [PASSWORD_LENGTH, TOKEN_LENGTH] = [16, 26];
const [WHITE_ON_BLACK, PLAIN] = ['\x1b[97;40m', '\x1b[0m'];

export async function askAboutHotspot({
  files,
  config,
  settings,
  changes,
  results,
}: Plan): Promise<void> {
  const wifi = await wifiState();
  if (wifi === undefined)
    return log.info('No Wi-Fi hotspot is on offer: that needs NetworkManager and a Wi-Fi radio.');
  const isWanted = hasHotspot(files)
    ? await agrees('Give the Wi-Fi hotspot a new password and token?', false)
    : await agrees('Make a Wi-Fi hotspot, so that a phone can open the inspector?');
  if (!isWanted) return;

  const [password, token] = [freshSecret(PASSWORD_LENGTH), freshSecret(TOKEN_LENGTH)];
  const { port } = parseAddress(config.http.listen === 'off' ? DEFAULT_LISTEN : config.http.listen);
  // Not the hotspot's own address, which is not there yet when the bridge starts.
  settings.push(
    { table: 'http', key: 'listen', value: `0.0.0.0:${port}` },
    { table: 'http', key: 'token', value: token },
  );
  changes.push({
    summary: `Make the Wi-Fi hotspot "${HOTSPOT_NAME}"`,
    async apply() {
      await saveHotspot(files, password);
      results.push(() => {
        showCode(
          `Join "${HOTSPOT_NAME}" with this code, or with the password ${password}`,
          `WIFI:T:WPA;S:${HOTSPOT_NAME};P:${password};;`,
        );
        const url = `http://${HOTSPOT_ADDRESS}:${port}/?token=${token}`;
        showCode(`Then open the inspector:\n${url}`, url);
        if (wifi === 'joined')
          log.info('The hotspot starts whenever the Pi finds no network that it knows.');
      });
      // The owner may be logged in over the network that it would leave.
      if (wifi === 'free') await startHotspot();
    },
  });
}

/** In colours of its own: on a light terminal it would come out as a negative. */
function showCode(caption: string, content: string): void {
  const rows = renderUnicodeCompact(content, { border: 2 }).split('\n');
  log.message([caption, ...rows.map((row) => WHITE_ON_BLACK + row + PLAIN)].join('\n'));
}
