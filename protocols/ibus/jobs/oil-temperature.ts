import type { LightVariant } from './light-jobs.js';

/** The oil level sensor is wired to these. In other cars it goes to the cluster, which won't tell. */
const OFFSETS_C: Partial<Record<LightVariant, number>> = {
  LCM: 310,
  LCM_A: 310,
  'LCM II': 310,
  'LCM III': 310,
  'LCM IV': 510,
};

const HEATING_TIME_AT = 19;
const SECONDS_PER_COUNT = { low: 0.000_05, high: 0.012_75 };
const SLOPE_C = 67.2529;
/** Beyond these, the sensor has failed or is still starting. */
const [COLDEST_C, HOTTEST_C] = [-40, 170];

export function measuresOil(variant: LightVariant | null): boolean {
  return variant !== null && variant in OFFSETS_C;
}

/**
 * From the data of a reply to `readInputs`; `null` without a credible reading. The sensor heats
 * itself by a fixed step, and how long that takes tells the temperature.
 */
export function readOilCelsius(
  variant: LightVariant | null,
  data: readonly number[],
): number | null {
  const offset = variant && OFFSETS_C[variant];
  if (!offset) return null;
  const [low = 0, high = 0] = data.slice(HEATING_TIME_AT);
  const seconds = low * SECONDS_PER_COUNT.low + high * SECONDS_PER_COUNT.high;
  const celsius = Math.round(SLOPE_C * Math.log(seconds) + offset) || 0;
  return celsius >= COLDEST_C && celsius <= HOTTEST_C ? celsius : null;
}
