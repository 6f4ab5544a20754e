import type { Command } from 'commander';

import type { Finding } from '../../io/appliance/doctor/finding.js';
import { HostFiles } from '../../io/appliance/doctor/host-files.js';
import { printable } from '../../protocols/kernel/printable.js';
import { INSTALLED_CONFIG, loadConfig } from '../daemon/load-config.js';
import { configPath } from '../doctor/config-path.js';
import { Examination, USUAL_LISTEN_SECONDS } from '../doctor/examination.js';
import { findingText } from '../doctor/finding-text.js';
import { EXIT_FAILED } from '../terminal/exit.js';
import { numberFrom } from '../terminal/numbers.js';
import { print } from '../terminal/output.js';

interface Flags {
  config?: string;
  port?: string;
  seconds: number;
  json?: true;
  report?: string;
}

export function define(command: Command): void {
  command
    .option('--config <file>', `the config to check against (default: ${INSTALLED_CONFIG})`)
    .option('--port <path>', 'the serial device of the I-Bus adapter')
    .option(
      '--seconds <n>',
      'how long to listen for the car',
      numberFrom(0.1, 600),
      USUAL_LISTEN_SECONDS,
    )
    .option('--json', 'one object a line, with check, status, detail and remedy')
    .option('--report <file>', 'also write a masked bundle for a bug report; - for standard output')
    .action(doctor);
}

async function doctor(flags: Flags): Promise<void> {
  const files = new HostFiles();
  const path = configPath(files, flags.config, 'read');
  const isThere = flags.config !== undefined || files.target(INSTALLED_CONFIG) !== undefined;
  const config = await loadConfig(isThere ? path : undefined, { ibus: { port: flags.port } });
  const report =
    flags.report === undefined
      ? undefined
      : { path: flags.report, ...(await import('../doctor/report.js')) };
  await report?.checkReportPath(report.path);

  const examination = new Examination(config, files, flags.seconds * 1000);
  const findings: Finding[] = [];
  for await (const finding of examination.findings()) {
    findings.push(finding);
    if (finding.status === 'fault') process.exitCode = EXIT_FAILED;
    const text = flags.json ? `${JSON.stringify(finding)}\n` : findingText(finding);
    if (report?.path === '-') process.stderr.write(text);
    else await print(text);
  }
  await report?.saveReport(report.path, examination, findings);
  if (report && report.path !== '-')
    process.stderr.write(`The report is in ${printable(report.path)}\n`);
}
