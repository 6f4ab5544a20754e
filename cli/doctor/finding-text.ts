import type { Finding } from '../../io/appliance/doctor/finding.js';
import { printable } from '../../protocols/kernel/printable.js';

export function findingText(finding: Finding): string {
  const row = (status: string, check: string, text: string): string =>
    `${status.padEnd(9)}${check.padEnd(20)}${printable(text)}\n`;
  const status = finding.status === 'fault' ? 'FAULT' : finding.status;
  const remedy = 'remedy' in finding ? row('', '', `→ ${finding.remedy}`) : '';
  return row(status, finding.check, finding.detail) + remedy;
}
