/** Names what was skipped and why. With FORBID_SKIPS set, a skip fails the run. */
export default class SkipReporter {
  #skipped = new Set();

  onTestResult(_test, { testResults }) {
    for (const { status, ancestorTitles, title } of testResults) {
      if (status === 'passed' || status === 'failed') continue;
      const titles = [...ancestorTitles, title];
      const wanting = titles.find((name) => name.includes('(needs '));
      if (wanting || process.env.FORBID_SKIPS) this.#skipped.add(wanting ?? titles.join(' › '));
    }
  }

  onRunComplete() {
    for (const name of this.#skipped) process.stderr.write(`Skipped: ${name}\n`);
  }

  getLastError() {
    if (!process.env.FORBID_SKIPS || this.#skipped.size === 0) return undefined;
    return new Error('Tests were skipped, and FORBID_SKIPS is set');
  }
}
