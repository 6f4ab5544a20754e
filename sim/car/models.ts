import type { Config } from '../../actors/config.js';
import type { ClusterKind } from '../../protocols/ibus/messages/cluster.js';

export type CarName = Config['sim']['car'];

/** What is fitted. `mk2` has its graphics stage inside a video module. */
export interface CarModel {
  title: string;
  cluster: ClusterKind;
  display: 'radio' | 'mid' | 'mk2' | 'mk4';
}

export const CAR_MODELS: Record<CarName, CarModel> = {
  'e46-cd53': { title: 'E46 with CD53', cluster: 'e46', display: 'radio' },
  'e39-mid': { title: 'E39 with MID', cluster: 'high', display: 'mid' },
  'e39-mk4': { title: 'E39 with MK4 navigation', cluster: 'high', display: 'mk4' },
  'e38-mk2': { title: 'E38 with MK2 navigation and TV', cluster: 'high', display: 'mk2' },
  mini: { title: 'Mini R53', cluster: 'mini', display: 'radio' },
};
