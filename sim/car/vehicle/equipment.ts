import type { CarName } from '../models.js';

/** What a body job does. Keyed by the job's data in hex, as the module itself would see it. */
export type BodyJobs = Record<string, 'toggle' | 'lock' | 'nothing' | 'fold' | 'unfold'>;

export interface BodyModule {
  diagnosticIndex: number;
  /** A ZKE3 wants a parameter with `identify`, and the others refuse one. */
  takesParameter: boolean;
  jobs: BodyJobs;
}

export interface LightModule {
  diagnosticIndex: number;
  /** Where the dimmer lies in the reply to `readInputs`, and in a job. */
  inputs: { size: number; dimmerAt: number };
  job: { size: number; dimmerAt: number };
  /** The place and value of the byte that switches each output on. */
  outputs: Record<'left' | 'right' | 'parking', [place: number, value: number]> | null;
  endsJobsItself: boolean;
  /** The count of the oil sensor's heating time at 90 °C, if the sensor is wired to it. */
  oilCountAt90C?: number;
}

export interface Equipment {
  body: BodyModule;
  lights: LightModule;
  parkingSensors: boolean;
  gps: boolean;
  monitor?: true;
  amplifier?: true;
}

/** The door modules of an E38 or E39, and those of an E53. */
const E39_DOORS: BodyJobs = {
  '01 31 01': 'fold',
  '02 31 01': 'fold',
  '01 30 01': 'unfold',
  '02 30 01': 'unfold',
};
const E53_DOORS: BodyJobs = {
  '01 39 01': 'fold',
  '02 39 01': 'fold',
  '01 3A 01': 'unfold',
  '02 3A 01': 'unfold',
};

const zke3 = (diagnosticIndex: number, toggle: string, doors = E39_DOORS): BodyModule => ({
  diagnosticIndex,
  takesParameter: true,
  jobs: { [toggle]: 'toggle', ...doors },
});

const ZKE5: BodyModule = {
  diagnosticIndex: 0x50,
  takesParameter: false,
  jobs: { '4F 01': 'nothing', '47 01': 'lock', '45 01': 'nothing', '03 01': 'toggle' },
};

const LCM: LightModule = {
  diagnosticIndex: 0x13,
  inputs: { size: 32, dimmerAt: 15 },
  job: { size: 12, dimmerAt: 9 },
  outputs: { left: [2, 0x80], right: [2, 0x40], parking: [5, 0x01] },
  endsJobsItself: false,
  oilCountAt90C: 759,
};

const LME38: LightModule = {
  diagnosticIndex: 0x03,
  inputs: { size: 22, dimmerAt: 19 },
  job: { size: 12, dimmerAt: 7 },
  outputs: { left: [0, 0x01], right: [0, 0x02], parking: [2, 0x02] },
  endsJobsItself: false,
};

const LSZ: LightModule = {
  diagnosticIndex: 0x30,
  inputs: LCM.inputs,
  job: { size: 15, dimmerAt: 9 },
  outputs: { left: [3, 0x50], right: [3, 0x80], parking: [5, 0x08] },
  endsJobsItself: true,
};

/** Null for a car whose bus reaches only the radio. */
export const EQUIPMENT: Record<CarName, Equipment | null> = {
  'e46-cd53': { body: ZKE5, lights: LSZ, parkingSensors: true, gps: false },
  'e39-mid': { body: zke3(0x21, '00 0B 01'), lights: LCM, parkingSensors: false, gps: false },
  'e39-mk4': {
    body: zke3(0x25, '00 14 01'),
    lights: { ...LCM, diagnosticIndex: 0x14, oilCountAt90C: 39 },
    parkingSensors: true,
    gps: true,
    monitor: true,
    amplifier: true,
  },
  // It has the body and door modules of an E53, so that some car has them.
  'e38-mk2': {
    body: zke3(0x80, '00 0B 01', E53_DOORS),
    lights: LME38,
    parkingSensors: true,
    gps: false,
    monitor: true,
  },
  'e46-mir': { body: ZKE5, lights: LSZ, parkingSensors: false, gps: false },
  'e39-iris': { body: zke3(0x21, '00 0B 01'), lights: LCM, parkingSensors: true, gps: false },
  'e39-tv': {
    body: zke3(0x21, '00 0B 01'),
    lights: LCM,
    parkingSensors: false,
    gps: false,
    monitor: true,
  },
  'e36-cd43': null,
  // The worst case: it answers like an LSZ, and every job does harm.
  mini: {
    body: { diagnosticIndex: 0xa0, takesParameter: false, jobs: {} },
    lights: { ...LSZ, outputs: null },
    parkingSensors: false,
    gps: false,
  },
};
