import * as z from 'zod/mini';

import { DEFAULT_LISTEN } from '../../protocols/inspector/listen-address.js';
import { optionalSetting, secret, section, setting, text } from '../setting.js';

export const inspectorConfig = {
  http: section('The inspector and the HTTP routes.', {
    listen: setting(text, DEFAULT_LISTEN, 'HOST:PORT to listen on, or "off".'),
    token: optionalSetting(
      secret(),
      'a long random text',
      'What every client must present. Needed to listen beyond loopback.',
    ),
    hosts: setting(
      z.array(text),
      [],
      "Further names that clients may use for this machine, such as a proxy's.",
    ),
    allow_events: setting(
      z.boolean(),
      false,
      'Lets the inspector send any event to the actors of a real car.',
    ),
    stately: optionalSetting(
      z.union([z.boolean(), text], 'must be HOST:PORT, true or false'),
      'localhost:8080',
      'HOST:PORT of a Stately inspector server to relay to; true for localhost:8080.',
    ),
  }),
};
