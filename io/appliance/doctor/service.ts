import { type Clock, sleep } from '../../../actors/kernel/clock.js';
import type { ServiceStatus } from '../../../protocols/appliance/service-status.js';
import { rivalNames, RIVALS } from '../../../protocols/ibus/rivals.js';
import type { ServiceClient } from '../service-client.js';
import { NO_ECHO, silentBus } from './bus-probe.js';
import { type Finding, verdicts } from './finding.js';

const ASK_EVERY_MS = 500;

export function checkService(status: ServiceStatus | undefined): Finding[] {
  const { ok, skipped, fault } = verdicts('Service');
  if (!status) return [skipped('no bridge answers where http.listen says')];
  if (status.problems.length === 0) return [ok(`${status.release} is running, and healthy`)];
  return status.problems.map((problem) =>
    fault(problem, 'The log says more: journalctl -u dashbridge'),
  );
}

/** The bridge's status once it has heard the car, or when the time is up. */
export async function statusOnceHeard(
  clock: Clock,
  service: ServiceClient,
  first: ServiceStatus,
  listenMs: number,
  enough?: AbortSignal,
): Promise<ServiceStatus> {
  const deadline = clock.now() + listenMs;
  let status = first;
  while (status.framesReceived === 0 && clock.now() < deadline && !enough?.aborted) {
    await sleep(clock, ASK_EVERY_MS);
    status = (await service.status()) ?? status;
  }
  return status;
}

/** The checks of the bus, from what the bridge that holds the port has seen. */
export function checkBusThrough(status: ServiceStatus, path: string, listenMs: number): Finding[] {
  const [rival, traffic, echo] = [
    verdicts('Rival modules'),
    verdicts('Bus traffic'),
    verdicts('Echo'),
  ];
  const hasHeard = status.framesReceived > 0;
  const rivals = rivalNames(true)
    .filter((name) => status.rivals.includes(name))
    .map((name) => rival.warning(RIVALS[name].fault, RIVALS[name].remedy));
  const noRival = hasHeard
    ? rival.ok('the bridge has heard none')
    : rival.skipped('the bus is silent');
  const echoes = {
    heard: echo.ok("the bridge's own frames come back"),
    absent: NO_ECHO,
    unknown: echo.skipped('the bridge has sent too little to tell'),
  };
  return [
    verdicts('Serial port').ok(`${path}, held by the bridge`),
    ...(rivals.length > 0 ? rivals : [noRival]),
    hasHeard
      ? traffic.ok(`the bridge has heard ${status.framesReceived} frames; the bus is ${status.bus}`)
      : silentBus(listenMs),
    echoes[status.echo],
  ];
}
