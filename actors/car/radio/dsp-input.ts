import type { Config } from '../../config.js';

/** `radio.spdif` is a second way to configure the digital input. */
export function configuredDspInput({ radio, settings }: Config): Config['settings']['dsp_input'] {
  return radio.spdif && settings.dsp_input === 'off' ? 'digital' : settings.dsp_input;
}
