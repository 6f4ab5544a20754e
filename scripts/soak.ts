// Random drives for many simulated hours: npm run soak -- [HOURS] [FIRST_SEED] [SEEDS]
// The hours are shared among the seeds. Each is one unbroken run, so that a leak has time to show.
import { messageOf } from '../protocols/kernel/failure.js';
import { CAR_MODELS } from '../sim/car/models.js';
import { RandomDrive } from './soak/random-drive.js';

const HOUR = 3_600_000;
/** Logs and the flight recorder fill up during the first part, and are bounded after it. */
const WARM_UP_SHARE = 0.25;
const MAX_HEAP_GROWTH = 1.15;
/** Room for a supervisor and a phone's profiles, which come and go. */
const MAX_MORE_ACTORS = 8;

const [hours = 1_000, firstSeed = 1, seeds = Object.keys(CAR_MODELS).length] = process.argv
  .slice(2)
  .map(Number);

function footprint({ run }: RandomDrive): { heapMB: number; actors: number } {
  if (!gc) throw new Error('Run this with node --expose-gc');
  gc();
  return { heapMB: process.memoryUsage().heapUsed / 1e6, actors: run.bridge.actors().length };
}

for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
  try {
    const drive = new RandomDrive(seed);
    drive.until((hours / seeds) * HOUR * WARM_UP_SHARE);
    const early = footprint(drive);
    drive.until((hours / seeds) * HOUR);
    const late = footprint(drive);

    const { counts, titles, slowestAnswerMs } = drive.invariants;
    console.log(
      `Seed ${seed}, ${drive.run.config.sim.car}, ${(drive.run.clock.now() / HOUR).toFixed(1)} h: ${counts.frames} frames, ` +
        `${counts.answersTimed} answers (slowest ${slowestAnswerMs.toFixed(0)} ms), ${counts.jobs} jobs, ${counts.calls} calls, ${titles.returns} returns of the titles, ` +
        `${counts.forcedCrashes} forced crashes; heap ${early.heapMB.toFixed(1)} → ${late.heapMB.toFixed(1)} MB, actors ${early.actors} → ${late.actors}`,
    );
    if (
      late.heapMB > early.heapMB * MAX_HEAP_GROWTH ||
      late.actors > early.actors + MAX_MORE_ACTORS
    ) {
      throw new Error(`With seed ${seed}, memory or the number of actors grew`);
    }
  } catch (error) {
    console.error(messageOf(error));
    process.exitCode = 1;
  }
}
