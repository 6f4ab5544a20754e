import type { Config, ConfigInput } from '../../actors/config.js';
import { parseConfig } from '../../actors/parse-config.js';
import type { SimulatedBridgeOptions } from '../simulated-bridge.js';
import { literal } from './literal.js';

/** The tables that change what the car does, and hold no secret. */
const TABLES = ['display', 'radio', 'settings', 'telephone', 'vehicle'] as const;

export type Setting = SimulatedBridgeOptions & { car: Config['sim']['car'] };

/** The options that give a test this daemon's car and settings. */
export function settingOf(config: Config): Setting {
  const usual = parseConfig({});
  const tables = TABLES.flatMap((table) => {
    const changed = Object.entries(config[table]).filter(
      ([key, value]) => literal(value) !== literal(Reflect.get(usual[table], key)),
    );
    return changed.length > 0 ? [[table, Object.fromEntries(changed)] as const] : [];
  });
  return {
    car: config.sim.car,
    strict: true,
    ...(tables.length > 0 && { config: Object.fromEntries(tables) satisfies ConfigInput }),
  };
}
