import {
  buttonsMachine,
  clusterTextMachine,
  detectionMachine,
  lineMachine,
  menuMachine,
  messagesMachine,
  monitorMachine,
  nowPlayingTextMachine,
  radioMenusMachine,
  screenMachine,
  settingsMachine,
  softKeysMachine,
} from '../../../machines/car/display/catalogue.js';
import type { Config } from '../../config.js';
import type { BridgeEvent } from '../../events.js';
import { defineActor, type Subsystem } from '../../kernel/subsystem.js';
import { configuredDspInput } from '../radio/dsp-input.js';

export function displaySubsystem(config: Config): Subsystem<BridgeEvent> {
  const { display, settings } = config;
  const configured = { ...settings, dsp_input: configuredDspInput(config) };
  const { kind, layout, charset } = display;
  return {
    name: 'display',
    actors: [
      defineActor('settings', settingsMachine, { configured }),
      defineActor('detection', detectionMachine, { kind, layout }),
      defineActor('screen', screenMachine),
      defineActor('messages', messagesMachine),
      defineActor('nowPlayingText', nowPlayingTextMachine),
      defineActor('menu', menuMachine),
      defineActor('buttons', buttonsMachine),
      defineActor('line', lineMachine),
      defineActor('softKeys', softKeysMachine),
      defineActor('monitor', monitorMachine, { charset }),
      defineActor('radioMenus', radioMenusMachine),
      defineActor('clusterText', clusterTextMachine),
    ],
    retained: [
      'car.settings',
      'car.displays',
      'car.screen',
      'screen.claim',
      'screen.radioInBackground',
      'display.caller',
      'display.banner',
      { type: 'display.message', key: 'by' },
      'menu.browsing',
      'menu.list',
      'menu.nowPlaying',
      { type: 'menu.page', key: 'page' },
    ],
  };
}
