import type { Config } from '../../actors/config.js';
import type { ClusterKind } from '../../protocols/ibus/messages/cluster.js';

/** The name of a simulated car. */
export type CarName = Config['sim']['car'];

/** What is fitted. */
export interface CarModel {
  title: string;
  /** Null where the cluster is not on the bus. */
  cluster: ClusterKind | null;
  /** `mk2` and `videoModule` have their graphics stage inside a video module. */
  display: 'radio' | 'mid' | 'iris' | 'mir' | 'videoModule' | 'mk2' | 'mk4';
  /** What MODE steps through, after the changer and before the tuner. */
  hasTape?: true;
  /** The radio turns scan and random off each time that it starts the changer. */
  resetsChanger?: true;
}

export const CAR_MODELS: Record<CarName, CarModel> = {
  'e46-cd53': { title: 'E46 with CD53', cluster: 'e46', display: 'radio' },
  'e39-mid': { title: 'E39 with MID', cluster: 'high', display: 'mid' },
  'e39-mk4': { title: 'E39 with MK4 navigation', cluster: 'high', display: 'mk4' },
  'e38-mk2': { title: 'E38 with MK2 navigation and TV', cluster: 'high', display: 'mk2' },
  mini: { title: 'Mini R53', cluster: 'mini', display: 'radio' },
  'e46-mir': { title: 'E46 with an early MIR', cluster: 'e46', display: 'mir' },
  'e39-iris': { title: 'E39 with IRIS and the low cluster', cluster: 'low', display: 'iris' },
  'e39-tv': {
    title: 'E39 with TV and no navigation',
    cluster: 'high',
    display: 'videoModule',
    hasTape: true,
  },
  'e36-cd43': { title: 'E36 with CD43', cluster: null, display: 'radio', resetsChanger: true },
};

export const hasMonitor = (
  display: CarModel['display'],
): display is 'videoModule' | 'mk2' | 'mk4' =>
  display === 'videoModule' || display === 'mk2' || display === 'mk4';
