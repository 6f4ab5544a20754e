// Runs in the guest: each file in a process of its own, a line for each test, then the totals.
import { run } from 'node:test';

/** It only ends a hang: the guest is emulated, and its host may be busy. */
const FILE_LIMIT_MS = 3_000_000;

const files = process.argv.slice(2);
const events = run({ files, concurrency: 1, forceExit: true, timeout: FILE_LIMIT_MS });
const totals = { passed: 0, failed: 0 };

for await (const { type, data } of events) {
  if (type === 'test:stdout' || type === 'test:stderr') process.stdout.write(data.message);
  if (type === 'test:diagnostic' && data.nesting > 0) console.log(`       ${data.message}`);
  if (type !== 'test:pass' && type !== 'test:fail') continue;
  const { type: kind, error, duration_ms: duration } = data.details;
  const isSkipped = data.skip || data.todo;
  if (kind === 'suite' && !isSkipped && (!error || error.failureType === 'subtestsFailed'))
    continue;
  const passed = type === 'test:pass' && !isSkipped;
  totals[passed ? 'passed' : 'failed']++;
  console.log(`${passed ? 'ok    ' : 'FAILED'} ${data.name} (${(duration / 1000).toFixed(1)} s)`);
  if (error) console.log((error.cause?.stack ?? error.message).replace(/^/gm, '       '));
}

console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
