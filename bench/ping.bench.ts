// From a radio's ping to the changer's answer, on a pseudo-terminal that echoes. The built daemon,
// with the ignition on and a simulated phone, takes turns with a script that only waits the idle gap.
import { type Comparison, percentile } from './harness/benchmark.js';
import { answerTimes, daemonRig, idleGapRig, IGNITION_ON } from './harness/ping-rig.js';

const ROUNDS = 400;

export async function measure(): Promise<Comparison[]> {
  const [daemon, script] = await Promise.all([
    daemonRig({ flags: ['--phone', 'sim'] }),
    idleGapRig(),
  ]);
  try {
    daemon.write(IGNITION_ON);
    const times = await answerTimes(ROUNDS, { daemon, script });
    const compare = (name: string, share: number, atMost: number): Comparison => ({
      name: `Ping to answer, ${name}`,
      unit: 'ms',
      ours: percentile(times.daemon, share),
      baseline: percentile(times.script, share),
      against: 'a script that only waits the idle gap',
      atMost,
    });
    return [compare('median', 0.5, 1.4), compare('p95', 0.95, 2)];
  } finally {
    await Promise.all([daemon.stop(), script.stop()]);
  }
}
