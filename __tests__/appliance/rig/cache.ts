// What takes minutes to build is kept in ~/.cache/dashbridge-appliance. Delete that folder to start afresh.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'dashbridge-appliance');
const FIRST_RELEASE = 'c40d615';

/** The folder that a script in image/ has filled. A changed script or argument gets a new one. */
function built(name: string, ...words: string[]) {
  const script = `__tests__/appliance/image/${name}.sh`;
  const hash = createHash('sha256').update(readFileSync(script)).update(words.join());
  const folder = join(CACHE, `${name}-${hash.digest('hex').slice(0, 12)}`);
  if (existsSync(join(folder, 'ready'))) return folder;
  console.log(`Building ${folder}`);
  // A build that was cut short may have left /dev or /proc mounted in there.
  if (readFileSync('/proc/mounts', 'utf8').includes(folder))
    throw new Error(`Something is still mounted under ${folder}; unmount it first`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync(script, [folder, ...words], { stdio: ['ignore', 'ignore', 'inherit'] });
  writeFileSync(join(folder, 'ready'), '');
  return folder;
}

export const debianTree = () => join(built('packages'), 'root');
export const diskFolder = () => built('disk', built('packages'), process.version);
export const releasedPackage = () => join(built('release', FIRST_RELEASE), 'release.deb');
