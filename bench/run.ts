// Runs every benchmark, or those whose names contain an argument, and prints a Markdown table.
import { readdirSync } from 'node:fs';

import { messageOf } from '../protocols/kernel/failure.js';
import type { Benchmark, Comparison } from './harness/benchmark.js';

// Every Node.js would spend some 40 ms on these certificates, which flatters a ratio to its start.
delete process.env.NODE_EXTRA_CA_CERTS;

const filters = process.argv.slice(2);
const files = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.bench.ts'))
  .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));

function row({ name, unit, ours, baseline, against, atMost, atLeast }: Comparison): string {
  const ratio = ours / baseline;
  const missed = !(ratio <= (atMost ?? Infinity) && ratio >= (atLeast ?? 0));
  if (missed) process.exitCode = 1;
  const figure = (value: number): string => `${Number(value.toPrecision(3))} ${unit}`;
  const bound =
    atMost === undefined ? (atLeast === undefined ? '' : `≥ ${atLeast}`) : `≤ ${atMost}`;
  const cells = [
    name,
    figure(ours),
    `${figure(baseline)} (${against})`,
    ratio < 0.1 ? ratio.toPrecision(1) : ratio.toFixed(2),
    missed ? `${bound} missed` : bound,
  ];
  return `| ${cells.join(' | ')} |`;
}

console.log('| What | dashbridge | Baseline | Ratio | Target |\n| --- | --- | --- | --- | --- |');
for (const file of files) {
  try {
    const benchmark = (await import(`./${file}`)) as Benchmark;
    for (const comparison of await benchmark.measure()) console.log(row(comparison));
  } catch (error) {
    console.error(`${file} failed: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
