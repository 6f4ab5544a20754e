// What a call costs the radio's answers.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { fakeCallRig } from '../__tests__/support/fake-call.js';
import { seededRandom } from '../protocols/kernel/random.js';
import { type Comparison, percentile } from './harness/benchmark.js';
import { answerTimes, daemonRig, IGNITION_ON } from './harness/ping-rig.js';

const ROUNDS = 400;
const CALL_START_LIMIT_MS = 20_000;

/** The built daemon, with a stand-in for BlueALSA and the real aplay and arecord. */
async function withPhone(cleanUps: (() => unknown)[]) {
  const folder = mkdtempSync(join(tmpdir(), 'dashbridge-bench-'));
  cleanUps.unshift(() => rmSync(folder, { recursive: true }));
  const random = seededRandom(1);
  const phone = await fakeCallRig(folder, () => 6_000 * (random() - 0.5));
  cleanUps.unshift(() => phone.stop());
  const flags = ['--phone', 'bluez', '--log-level', 'debug'];
  const daemon = await daemonRig({ flags, config: phone.config, env: phone.env });
  cleanUps.unshift(() => daemon.stop());
  daemon.write(IGNITION_ON);
  return { phone, daemon };
}

async function pingInCall(): Promise<Comparison> {
  const cleanUps: (() => unknown)[] = [];
  try {
    const [calling, idle] = [await withPhone(cleanUps), await withPhone(cleanUps)];
    calling.phone.act({ type: 'sim.call.dial', number: '01632960002' });
    calling.phone.act({ type: 'sim.call.pickUp' });
    for (
      let waited = 0;
      !calling.daemon.output().includes('echo is being removed');
      waited += 100
    ) {
      if (waited > CALL_START_LIMIT_MS)
        throw new Error(`No call began: ${calling.daemon.output()}`);
      await sleep(100);
    }
    const times = await answerTimes(ROUNDS, { calling: calling.daemon, idle: idle.daemon });
    const gaveUp = /Echo cancellation failed.*/.exec(calling.daemon.output());
    if (gaveUp) throw new Error(gaveUp[0]);
    const caveat = calling.daemon.output().includes('fell behind')
      ? ' (echo cancellation fell behind)'
      : '';
    return {
      name: `Ping to answer in a wideband call, p95${caveat}`,
      unit: 'ms',
      ours: percentile(times.calling, 0.95),
      baseline: percentile(times.idle, 0.95),
      against: 'the same with no call',
      atMost: 1.25,
    };
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

export async function measure(): Promise<Comparison[]> {
  return [await pingInCall()];
}
