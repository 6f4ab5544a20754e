import { toHex } from '../../kernel/hex.js';
import { Address } from '../address.js';
import { type Frame, splitFrame } from '../frame.js';
import { JOBS } from '../messages/diagnostics.js';
import { type BodyVariant, lockJobs, mirrorJobs } from './body-jobs.js';
import { type LightVariant, readLightJob } from './light-jobs.js';

/** The variants that have been identified in this car. */
export interface Modules {
  body: BodyVariant | null;
  light: LightVariant | null;
}

export const NO_MODULES: Modules = { body: null, light: null };

/** Destination, command and data of the jobs that switch nothing on. */
const HARMLESS = new Set(
  [
    [Address.GM, JOBS.code('identify')],
    [Address.GM, JOBS.code('identify'), 0x00],
    [Address.GT, JOBS.code('identify')],
    [Address.GT, JOBS.code('readSystem')],
    [Address.VM, JOBS.code('identify')],
    [Address.LCM, JOBS.code('identify')],
    [Address.LCM, JOBS.code('readInputs')],
    [Address.LCM, JOBS.code('end')],
    [Address.PDC, JOBS.code('readStatus')],
  ].map((bytes) => toHex(bytes)),
);

const bodyJobs = (variant: BodyVariant | null): (readonly number[])[] => [
  ...[...lockJobs(variant, 'lock'), ...lockJobs(variant, 'unlock')].map(({ data }) => data),
  ...mirrorJobs(variant, 'fold'),
  ...mirrorJobs(variant, 'unfold'),
];

/**
 * The one gate for diagnostic jobs. The same job number drives different outputs in different
 * modules, so one that drives anything passes only for the variant that was identified.
 */
export function isAllowedFrame(frame: Frame, modules: Modules = NO_MODULES): boolean {
  const { src, dst, command, data } = splitFrame(frame);
  const drivesOutputs = command === JOBS.code('driveOutputs');
  if (src !== Address.DIA) return !drivesOutputs;
  if (!drivesOutputs) return HARMLESS.has(toHex([dst, command, ...data]));
  if (dst === Address.LCM) {
    return modules.light !== null && readLightJob(modules.light, data) !== undefined;
  }
  return dst === Address.GM && bodyJobs(modules.body).some((job) => toHex(job) === toHex(data));
}
