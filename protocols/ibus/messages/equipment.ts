import { Address } from '../address.js';
import { bare, type Codec, type Codecs, opaque } from '../codec.js';

type Opaque<Type> = Type extends string ? { type: Type; data: readonly number[] } : never;

/** Equipment that the bridge only overhears. What each frame is for is known; its bytes are not. */
export type EquipmentMessage =
  | { type: 'heaterRequest' }
  | Opaque<
      | 'heaterStatus'
      | 'compressorStatus'
      | 'gong'
      | 'checkControlSensors'
      | 'alarmLamps'
      | 'suspensionStatus'
      | 'tyrePressureStatus'
      | 'stationList'
      | 'satelliteRequest'
      | 'satelliteStatus'
    >;

/** For commands that were only ever seen to or from the satellite tuner. */
function satellite(command: number): Codec<{ data: readonly number[] }> {
  return {
    ...opaque(command),
    decode: (data, { src, dst }) => ([src, dst].includes(Address.SDRS) ? { data } : undefined),
  };
}

export const equipmentCodecs: Codecs<EquipmentMessage> = {
  heaterRequest: bare(0x87),
  heaterStatus: opaque(0x86),
  compressorStatus: opaque(0x83),
  gong: opaque(0x07),
  checkControlSensors: opaque(0x51),
  alarmLamps: opaque(0x76),
  suspensionStatus: opaque(0x61),
  tyrePressureStatus: opaque(0x62),
  stationList: opaque(0xd4),
  satelliteRequest: satellite(0x3d),
  satelliteStatus: satellite(0x3e),
};
