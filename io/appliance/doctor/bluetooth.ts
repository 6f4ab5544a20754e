import { basename } from 'node:path';

import { filter, firstValueFrom, startWith } from 'rxjs';

import { type Clock, settlesWithin } from '../../../actors/kernel/clock.js';
import { type BluezOptions, BluezSystem } from '../../bluetooth/bluez/system.js';
import { blockedRadios } from '../bluetooth-radio.js';
import { type Finding, verdicts } from './finding.js';
import type { HostFiles } from './host-files.js';
import { checkCallRoute, checkDeviceClass, checkRadioSpeed } from './radio.js';

const ANSWER_WAIT_MS = 10_000;
const BLUEALSA_MANAGER = { path: '/org/bluealsa', interface: 'org.bluealsa.Manager1' };

export async function checkBluetooth(
  clock: Clock,
  files: HostFiles,
  options: BluezOptions,
): Promise<Finding[]> {
  const system = new BluezSystem(clock, options);
  try {
    const settled = firstValueFrom(
      system.changes.pipe(
        startWith(undefined),
        filter(() => system.settled),
      ),
    );
    await settlesWithin(clock, ANSWER_WAIT_MS, settled);
    const { adapter } = system;
    const services = [checkBluez(system, files), await checkBluealsa(system)];
    // A radio that is off has no class, and takes no question.
    if (adapter?.properties.Powered !== true) return services;
    const radio = basename(adapter.path);
    return [
      ...services,
      checkDeviceClass(Number(adapter.properties.Class)),
      await checkCallRoute(radio),
      checkRadioSpeed(files, radio),
    ];
  } finally {
    await system.close();
  }
}

function checkBluez({ problem, adapter }: BluezSystem, files: HostFiles): Finding {
  const { ok, fault } = verdicts('BlueZ');
  if (problem !== undefined) {
    const [cause = '', remedy = ''] = problem.split('; ');
    return fault(cause, remedy);
  }
  const isBlocked = blockedRadios(files).some(({ name }) => name === basename(adapter?.path ?? ''));
  if (isBlocked) return fault('the adapter is blocked by rfkill', 'sudo rfkill unblock bluetooth');
  return ok(`adapter ${String(adapter?.properties.Address)}`);
}

async function checkBluealsa(system: BluezSystem): Promise<Finding> {
  const { ok, warning, fault } = verdicts('BlueALSA');
  const { service, owner } = system.bluealsa;
  if (owner === undefined) {
    return fault(
      'it is not running, or this user may not talk to it',
      'sudo apt install bluez-alsa-utils, start bluealsa.service, and join the audio group.',
    );
  }
  const properties = {
    service,
    path: BLUEALSA_MANAGER.path,
    interface: 'org.freedesktop.DBus.Properties',
  };
  const reply = await system.bus
    .call(properties, 'Get', { signature: 'ss', body: [BLUEALSA_MANAGER.interface, 'Profiles'] })
    .catch(() => undefined);
  if (!Array.isArray(reply))
    return warning('it does not say which profiles it serves', 'Install BlueALSA 4.0 or later.');

  const profiles = reply.map((name) => String(name).toLowerCase());
  const remedy =
    "Start it with -p a2dp-sink -p a2dp-source -p hfp-hf, as the package's drop-in does.";
  if (!profiles.includes('a2dp-sink'))
    return fault('it does not serve a2dp-sink, so there will be no music', remedy);
  if (!profiles.includes('hfp-hf'))
    return warning('it does not serve hfp-hf, so there will be no calls', remedy);
  return ok(profiles.join(', '));
}
