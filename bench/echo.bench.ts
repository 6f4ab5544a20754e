// Echo cancellation in generated cabins.
import type { Comparison } from './harness/benchmark.js';
import { CABIN_SECONDS, type CabinOptions, generateCabin, scoreCabin } from './harness/cabin.js';
import { cleanRecording } from './harness/clean-recording.js';

const DELAYS_MS = [40, 150, 300];
const UNCANCELLED = 'no cancellation';

async function runCabin(options: CabinOptions) {
  const cabin = generateCabin(options);
  const before = process.cpuUsage();
  const sent = await cleanRecording(cabin.farEnd, cabin.microphone, cabin.sampleRate);
  const { user, system } = process.cpuUsage(before);
  return { ...scoreCabin(cabin, sent), cpuMs: (user + system) / 1_000 / CABIN_SECONDS };
}

/** As a share of the power, since the table gives ratios. */
function powerLeft(
  what: string,
  decibelsDown: number,
  bounds: Partial<Comparison> = {},
): Comparison {
  const name = `${what} (${decibelsDown.toFixed(1)} dB down)`;
  return {
    name,
    unit: '%',
    ours: 100 / 10 ** (decibelsDown / 10),
    baseline: 100,
    against: UNCANCELLED,
    ...bounds,
  };
}

/** Levels are the worst of the delays. CPU is the mean over them all, with the loading. */
async function cabins(sampleRate: number): Promise<Comparison[]> {
  const runs: Awaited<ReturnType<typeof runCabin>>[] = [];
  for (const delayMs of DELAYS_MS) runs.push(await runCabin({ sampleRate, delayMs }));
  const all = (figure: keyof (typeof runs)[number]): number[] => runs.map((run) => run[figure]);
  const call = `Call at ${sampleRate / 1_000} kHz`;
  return [
    powerLeft(`${call}, echo of 40 to 300 ms`, Math.min(...all('echo')), { atMost: 0.000316 }),
    powerLeft(`${call}, the driver alone`, Math.max(...all('driverAlone')), { atLeast: 0.5 }),
    powerLeft(`${call}, the driver while both talk`, Math.max(...all('driverOverFarEnd'))),
    {
      name: `${call}, CPU to clean a second of sound`,
      unit: 'ms',
      ours: all('cpuMs').reduce((sum, each) => sum + each) / runs.length,
      baseline: 1_000,
      against: 'a whole core',
      atMost: 0.05,
    },
  ];
}

export async function measure(): Promise<Comparison[]> {
  return [...(await cabins(8_000)), ...(await cabins(16_000))];
}
