import type { Bridge } from '../../actors/bridge.js';
import { ownerProblems } from '../../actors/inspector/pipeline/owner-health.js';
import { changeSettings, ownerSettings } from '../../actors/inspector/pipeline/owner-settings.js';
import { json } from './api.js';
import type { Extension } from './server.js';

/** What the owner's page needs. It is open on a real car, since the car's own menu is too. */
export function ownerRoutes(bridge: Bridge, isRealCar: boolean): Extension {
  return () => ({
    session: () => ({ owner: isRealCar ? 'first' : 'offered' }),
    endpoints: [
      { path: '/api/health', get: () => json(ownerProblems(bridge)) },
      {
        path: '/api/settings',
        get: () => json(ownerSettings(bridge)),
        async post(_name, readBody) {
          changeSettings(bridge, await readBody());
          return json(ownerSettings(bridge));
        },
      },
    ],
  });
}
