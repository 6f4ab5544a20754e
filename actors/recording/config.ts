import { optionalSetting, section, setting, text, wholeNumber } from '../setting.js';

export const recordingConfig = {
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
