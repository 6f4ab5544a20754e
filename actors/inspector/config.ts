import * as z from 'zod/mini';

import { DEFAULT_LISTEN } from '../../protocols/inspector/listen-address.js';
import { optionalSetting, secret, section, setting, text, wholeNumber } from '../kernel/setting.js';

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
      z.union([z.boolean(), text]),
      'localhost:8080',
      'HOST:PORT of a Stately inspector server to relay to; true for localhost:8080.',
    ),
  }),
  recorder: section('The flight recorder.', {
    inputs: setting(
      wholeNumber(0, 1_000_000),
      8_000,
      'How many of the latest inputs are kept in memory. 0 turns saving off, by SIGUSR2 too.',
    ),
    file: optionalSetting(
      text,
      '/var/lib/dashbridge/drive.jsonl',
      'Records every input to this file.',
    ),
    file_megabytes: setting(
      wholeNumber(1, 1024),
      64,
      'At this size the file is renamed to FILE.1, and a new one begun.',
    ),
  }),
};
