import { Address } from '../../protocols/ibus/address.js';

export interface GraphicsModel {
  /** Part number, hardware, coding, diagnostic index, bus, week, year, supplier, software. */
  identity: readonly string[];
  /** Its answer to `readSystem`. Old colour units refuse the question. */
  system?: string;
  /** The other modules in the same box, or beside it. */
  companions: readonly number[];
  /** In its answers to pings: 10 in a video module that is alone, else 40. */
  variant: number;
  hasNewUi?: true;
  /** In a video module, a draw that does not wait for the answer is lost. */
  losesEarlyDraws?: true;
}

const OLD_IDENTITY = ['8375128', '01', '01', '03', '06', '2099', '0000000000', '22'];

const MODELS = {
  videoModule: {
    identity: OLD_IDENTITY,
    companions: [Address.VM],
    variant: 0x10,
    losesEarlyDraws: true,
  },
  mk2: {
    identity: OLD_IDENTITY,
    companions: [Address.NAV, Address.VM],
    variant: 0x40,
    losesEarlyDraws: true,
  },
  mir: { identity: OLD_IDENTITY, system: 'BMWM01S\0\0', companions: [Address.NAV], variant: 0x40 },
  mk4: {
    identity: ['6942908', '10', '01', '06', '11', '3105', '0000000000', '00'],
    system: 'BMWC01S\0\0',
    companions: [Address.NAV],
    variant: 0x40,
    hasNewUi: true,
  },
} as const;

export type Generation = keyof typeof MODELS;

export const GRAPHICS_MODELS: Record<Generation, GraphicsModel> = MODELS;
