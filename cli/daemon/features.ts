import { DECLARED_SUBSYSTEMS, type SubsystemDeclaration } from '../../actors/subsystems.js';
import type { Feature } from './daemon.js';
import { LOADERS } from './loaders.generated.js';

interface FeatureEntry extends SubsystemDeclaration {
  load: () => Promise<Feature>;
}

const subsystems = DECLARED_SUBSYSTEMS.map((declaration): FeatureEntry => {
  const load = LOADERS[declaration.name];
  if (!load) throw new Error(`${declaration.name} has no loader; run "npm run generate"`);
  return { ...declaration, load };
});

/** They start first, so that the radio is answered early. */
export const ESSENTIAL_FEATURES = subsystems.filter(({ essential }) => essential);

/** When one of these cannot start, the bridge says so and runs on. */
export const FURTHER_FEATURES: FeatureEntry[] = [
  {
    name: 'the wait for the boot',
    load: () => import('../features/early-boot.js'),
    wanted: () => Boolean(process.env.DASHBRIDGE_AWAIT),
  },
  { name: 'saved state', load: () => import('../features/store.js') },
  ...subsystems.filter(({ essential }) => !essential),
  {
    name: 'your own actors',
    load: () => import('../features/own-actors.js'),
    wanted: ({ config }) => config.actors.length > 0,
  },
  {
    name: 'monitoring',
    load: () => import('../features/monitoring.js'),
    wanted: ({ config }) => config.http.listen !== 'off',
  },
  // Late, so that its recordings begin with every actor in place.
  { name: 'inspector', load: () => import('../features/inspector.js') },
  // After the inspector, which must see all that the driver does to save it as a test.
  {
    name: 'the demo',
    load: () => import('../features/demo.js'),
    wanted: ({ config }) => config.sim.demo && config.ibus.port === undefined,
  },
  // Last, because it reports that the daemon is ready.
  {
    name: 'systemd',
    load: () => import('../features/systemd.js'),
    wanted: () => Boolean(process.env.NOTIFY_SOCKET),
  },
];
