import { isAbsolute, resolve } from 'node:path';

import type { Setting } from '../../protocols/appliance/toml-edit.js';

export interface NamedDevices {
  port?: string;
  speaker?: string;
  microphone?: string;
}

/** The config keys of those that are named. */
export function settingsFor({ port, speaker, microphone }: NamedDevices): Setting[] {
  return [
    // The service starts in another folder.
    {
      table: 'ibus',
      key: 'port',
      value: port === undefined || isAbsolute(port) ? port : resolve(port),
    },
    { table: 'bluetooth', key: 'alsa_device', value: speaker },
    { table: 'telephone', key: 'microphone', value: microphone },
  ].filter((setting): setting is Setting => setting.value !== undefined);
}
