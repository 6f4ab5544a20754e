import * as z from 'zod/mini';

import type { ChangeSettings, ChosenSettings } from '../../../machines/car/display/events.js';
import { choicesFor, chosenIn } from '../../../machines/car/display/setting-rows.js';
import type { OwnerSetting } from '../../../protocols/inspector/owner.js';
import { isRecord } from '../../../protocols/inspector/tagged-json.js';
import type { Bridge } from '../../bridge.js';
import { displayConfig } from '../../car/display/config.js';
import { Refusal } from './event-gate.js';

type Key = keyof ChosenSettings;

const SCHEMAS = displayConfig.settings.def.innerType.shape;
const KEYS = Object.keys(SCHEMAS) as Key[];

/** The settings of the car's menu, as they stand. */
export function ownerSettings(bridge: Bridge): OwnerSetting[] {
  const settings = bridge.latest('car.settings');
  if (!settings) throw new Refusal(409, 'The settings are not loaded yet; try again');
  const chosen = chosenIn(settings);
  return KEYS.map((key) => ({
    key,
    description: z.globalRegistry.get(SCHEMAS[key])?.description ?? '',
    value: chosen[key],
    choices: [...new Set([...choicesFor(key), chosen[key]])],
  }));
}

/** Does what the car's menu does, once every value is one that the config would take. */
export function changeSettings(bridge: Bridge, changes: unknown): void {
  if (!isRecord(changes)) throw new Refusal(400, 'Send an object such as {"autoplay":false}');
  for (const [name, value] of Object.entries(changes)) {
    const key = KEYS.find((known) => known === name);
    if (!key) throw new Refusal(400, `There is no setting "${name}"; there are ${KEYS.join(', ')}`);
    if (z.safeParse(SCHEMAS[key], value).success) continue;
    const choices = choicesFor(key).map((choice) => JSON.stringify(choice));
    throw new Refusal(400, `${key} cannot be ${JSON.stringify(value)}; try ${choices.join(', ')}`);
  }
  const event: ChangeSettings = { type: 'settings.change', changes };
  bridge.apply({ kind: 'event', event, source: 'inspector' });
}
