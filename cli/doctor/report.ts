import { accessSync, constants } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { dirname } from 'node:path';

import { headerFor, RELEASE } from '../../actors/recording/pipeline/header.js';
import { RecordingMasker } from '../../actors/recording/pipeline/mask-recording.js';
import type { Finding } from '../../io/appliance/doctor/finding.js';
import { latestSavedRecording } from '../../io/appliance/doctor/latest-recording.js';
import { systemVersions } from '../../io/appliance/doctor/versions.js';
import { replaceFile } from '../../io/appliance/setup/replace-file.js';
import { fileFailure } from '../../io/kernel/file-failure.js';
import { maskedCheckText } from '../../protocols/appliance/report-mask.js';
import { UsageError } from '../../protocols/kernel/failure.js';
import { print } from '../terminal/output.js';
import type { Examination } from './examination.js';

const FORMAT = 'dashbridge-report';
const SIGNATURE = `{\n  "format": "${FORMAT}"`;

/** Before the checks, which take a while. Only an earlier report is ever replaced. */
export async function checkReportPath(path: string): Promise<void> {
  if (path === '-') return;
  const existing = await stat(path).catch(() => undefined);
  if (existing && !(existing.isFile() && (existing.size === 0 || (await isReport(path)))))
    throw new UsageError(`--report would replace ${path}, which is no report; name another file`);
  try {
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw fileFailure('write', path, error);
  }
}

async function isReport(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(SIGNATURE.length)).finally(() => file.close());
  return buffer.toString() === SIGNATURE;
}

export async function saveReport(
  path: string,
  examination: Examination,
  findings: Finding[],
): Promise<void> {
  const { config, files, service, status, stateDir, modules } = examination;
  const live = status && (await service.maskedRecording());
  const recording = live ? { text: live, notes: [] } : await latestSavedRecording(config, stateDir);
  const paths = [stateDir, config.ibus.port ?? ''].filter(
    (name) => name.startsWith('/') && name.length > 1,
  );
  const mask = (text: string): string => maskedCheckText(text, paths);
  const report = {
    format: FORMAT,
    version: 1,
    versions: { dashbridge: RELEASE, service: status?.release, ...(await systemVersions(files)) },
    checks: findings.map((finding) => ({
      ...finding,
      detail: mask(finding.detail),
      ...('remedy' in finding && { remedy: mask(finding.remedy) }),
    })),
    config: new RecordingMasker(headerFor({ machines: [], ports: {}, config })).header.config,
    modules: { heard: modules, rivals: status?.rivals, ...status?.variants },
    notes: [
      ...(status && !live ? [`The service gave no recording (${service.lastFailure ?? ''})`] : []),
      ...recording.notes,
    ],
    recording: recording.text,
  };
  const text = `${JSON.stringify(report, null, 2)}\n`;
  await (path === '-' ? print(text) : replaceFile(path, Buffer.from(text)));
}
