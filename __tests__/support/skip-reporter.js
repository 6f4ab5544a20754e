/** Names what was skipped and why. With FORBID_SKIPS set, only a missing ../shared may excuse a skip. */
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
    const isExcused = [...this.#skipped].every((name) => name.endsWith('(needs ../shared)'));
    if (!process.env.FORBID_SKIPS || isExcused) return undefined;
    return new Error('Tests were skipped, and FORBID_SKIPS is set');
  }
}
