import { execFileSync } from 'node:child_process';

/** Tests run the built command, so it must match the source. */
export default function bundleFirst() {
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/bundle.ts'], { stdio: 'inherit' });
}
