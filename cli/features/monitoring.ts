import { resolve } from 'node:path';

import { healthProblems } from '../../actors/appliance/pipeline/health.js';
import { watchMetrics } from '../../actors/appliance/pipeline/metrics.js';
import { watchCar } from '../../actors/appliance/pipeline/status.js';
import { ownerProblems } from '../../actors/inspector/pipeline/owner-health.js';
import { wrongDeviceProblem } from '../../io/appliance/adapters.js';
import manifest from '../../package.json' with { type: 'json' };
import {
  encodeMetrics,
  type Metric,
  PROMETHEUS_MEDIA_TYPE,
} from '../../protocols/appliance/prometheus.js';
import type { ServiceStatus } from '../../protocols/appliance/service-status.js';
import type { Daemon } from '../daemon/daemon.js';

export function start({ bridge, config, routes, log }: Daemon): void {
  const carStatus = watchCar(bridge);
  const { port = null } = config.ibus;
  const wrongDevice = (): string[] => {
    const isUnheard = port !== null && carStatus().framesReceived === 0;
    const problem = isUnheard ? wrongDeviceProblem(port) : undefined;
    return problem === undefined ? [] : [problem];
  };
  const currentProblems = (): string[] => [...healthProblems(bridge), ...wrongDevice()];
  const bridgeMetrics = watchMetrics(bridge, currentProblems);
  const single = (name: string, type: Metric['type'], help: string, value: number): Metric => ({
    name,
    type,
    help,
    samples: [{ value }],
  });

  routes.set('/healthz', () => {
    const problems = currentProblems();
    const body = `${JSON.stringify({ status: problems.length ? 'failing' : 'ok', problems })}\n`;
    return { status: problems.length ? 503 : 200, type: 'application/json', body };
  });
  routes.set('/api/health', () => {
    const body = `${JSON.stringify(ownerProblems(bridge, wrongDevice()))}\n`;
    return { type: 'application/json', body };
  });
  routes.set('/api/status', () => {
    const status: ServiceStatus = {
      version: 1,
      release: manifest.version,
      pid: process.pid,
      port: port && resolve(port),
      ...carStatus(),
      problems: currentProblems(),
    };
    return { type: 'application/json', body: `${JSON.stringify(status)}\n` };
  });
  routes.set('/metrics', () => {
    const { user, system } = process.cpuUsage();
    const body = encodeMetrics([
      ...bridgeMetrics(),
      single(
        'dashbridge_log_lines_suppressed_total',
        'counter',
        'Lines left out of the log.',
        log.suppressed,
      ),
      single(
        'dashbridge_uptime_seconds',
        'gauge',
        'Time since the start.',
        bridge.clock.now() / 1000,
      ),
      single(
        'process_cpu_seconds_total',
        'counter',
        'User and system CPU time.',
        (user + system) / 1e6,
      ),
      single(
        'process_resident_memory_bytes',
        'gauge',
        'Resident memory.',
        process.memoryUsage.rss(),
      ),
    ]);
    return { type: PROMETHEUS_MEDIA_TYPE, body };
  });
}
