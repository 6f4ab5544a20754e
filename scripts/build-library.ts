// Makes dist/lib: the declarations by tsc, and the code by Rolldown.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';

import { bundleLibrary } from './bundle-library.js';

rmSync('dist/lib', { recursive: true, force: true });
execFileSync('node_modules/.bin/tsc', ['-p', 'tsconfig.lib.json'], { stdio: 'inherit' });
await bundleLibrary();
