/** For `node --test`: a line for each test, then the totals. A skipped test counts as failed. */
export default async function* report(events) {
  const totals = { passed: 0, failed: 0 };
  for await (const { type, data } of events) {
    if (type === 'test:stdout' || type === 'test:stderr') yield data.message;
    if (type !== 'test:pass' && type !== 'test:fail') continue;
    const { type: kind, error, duration_ms: duration } = data.details;
    if (kind === 'suite' && (!error || error.failureType === 'subtestsFailed')) continue;
    const passed = type === 'test:pass' && !data.skip && !data.todo;
    totals[passed ? 'passed' : 'failed']++;
    yield `${passed ? 'ok    ' : 'FAILED'} ${data.name} (${(duration / 1000).toFixed(1)} s)\n`;
    if (error) yield `${(error.cause?.stack ?? error.message).replace(/^/gm, '       ')}\n`;
  }
  if (totals.failed > 0) process.exitCode = 1;
  yield `${totals.passed} passed, ${totals.failed} failed\n`;
}
