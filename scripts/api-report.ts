// Checks the built library's types, and writes their report. With --check, fails if that is out of date.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';

import { apiFaults } from './api-faults.js';

const FOLDER = 'dist/lib/api';
const entries = readdirSync(FOLDER).filter((file) => file.endsWith('.d.ts'));
const isCheck = process.argv.includes('--check');

/** API Extractor takes one entry, so it gets one with the names of all. */
function report(scratch: string): boolean {
  const all = resolve('dist/lib/all.d.ts');
  const lines = entries.map((file) => `export * from './api/${file.replace('.d.ts', '.js')}';\n`);
  writeFileSync(all, lines.join(''));
  const compilerOptions = { module: 'NodeNext', target: 'ES2023', types: ['node'], strict: true };
  const unsaid = { default: { logLevel: ExtractorLogLevel.None } };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath: all,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [all] }, skipLibCheck: true },
      apiReport: {
        enabled: true,
        reportFolder: resolve('api'),
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
      // `apiFaults` has our own rules for what is exported and documented.
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: unsaid,
        tsdocMessageReporting: unsaid,
      },
    },
  });
  try {
    const { errorCount, apiReportChanged } = Extractor.invoke(config, { localBuild: !isCheck });
    if (isCheck && apiReportChanged) console.error('The API has changed; run "npm run api"');
    return errorCount === 0 && !(isCheck && apiReportChanged);
  } finally {
    rmSync(all);
  }
}

const faults = apiFaults(entries.map((file) => join(FOLDER, file)));
for (const fault of faults) console.error(fault);
const scratch = mkdtempSync(join(tmpdir(), 'api-report-'));
const isReported = report(scratch);
rmSync(scratch, { recursive: true });
if (faults.length > 0 || !isReported) process.exitCode = 1;
