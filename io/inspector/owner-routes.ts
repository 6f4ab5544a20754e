import type { Bridge } from '../../actors/bridge.js';
import { changeSettings, ownerSettings } from '../../actors/inspector/pipeline/owner-settings.js';
import { json } from './api.js';
import type { Extension } from './server.js';

/** The settings, for the owner's page. They are open on a real car, since the car's own menu is too. */
export function ownerRoutes(bridge: Bridge, isRealCar: boolean): Extension {
  return () => ({
    session: () => ({ owner: isRealCar ? 'first' : 'offered' }),
    endpoints: [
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
