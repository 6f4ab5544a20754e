// Runs the bundle's largest files from V8's code cache, which spares compiling them at every start.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

import { readTrusted, writeTrusted } from '../io/kernel/trusted-file.js';

/** The files of the bundle that lie between the start and the first frame. */
export const START_CHUNKS = ['rolldown-runtime', 'command', 'kernel', 'daemon', 'start', 'radio'];
export const CACHED_CHUNKS = [...START_CHUNKS, 'wifi-replay'];
const CHECKSUM_BYTES = 4;
const WRAPPER = {
  start: Buffer.from('(function(exports,require,module,__filename){'),
  end: Buffer.from('\n})'),
};

type Wrapper = (exports: unknown, require: unknown, module: object, filename: string) => void;

/** Compiled without a cache, and still to be saved. */
const uncached: { name: string; script: Script; sourceSum: number }[] = [];

/** systemd's `CacheDirectory`, or else the user's. */
function userFolder(): string | undefined {
  const { CACHE_DIRECTORY, XDG_CACHE_HOME = '', HOME = '' } = process.env;
  const caches = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(HOME, '.cache');
  const folder = CACHE_DIRECTORY ?? join(caches, 'dashbridge');
  return isAbsolute(folder) ? folder : undefined;
}

/**
 * V8 checks only a cache's version and the length of the source, and crashes on damaged bytes. So a
 * cache begins with a checksum over this Node.js, the source and the cache itself.
 */
function compile(name: string, filename: string): Script {
  const bytes = readFileSync(filename);
  const source = Buffer.concat([WRAPPER.start, bytes, WRAPPER.end]).toString();
  const sourceSum = crc32(
    bytes,
    crc32(`${process.version} ${process.arch} ${process.versions.v8}`),
  );
  for (const folder of [dirname(filename), userFolder()]) {
    const file = folder === undefined ? undefined : readTrusted(join(folder, `${name}.cache`));
    if (!file || file.length <= CHECKSUM_BYTES) continue;
    const cachedData = file.subarray(CHECKSUM_BYTES);
    if (file.readUInt32LE() !== crc32(cachedData, sourceSum)) continue;
    const script = new Script(source, { filename, cachedData });
    if (!script.cachedDataRejected) return script;
  }
  const script = new Script(source, { filename });
  uncached.push({ name, script, sourceSum });
  return script;
}

/** Commander and the serial binding ask for a slow module that the daemon's start never uses. */
function onFirstUse(load: () => object): object {
  return new Proxy({}, { get: (_target, name): unknown => Reflect.get(load(), name) });
}

/** As `require('./NAME.js')` would in the bundle, and for the cached files that this requires. */
export function requireCached(name: string): unknown {
  const filename = join(dirname(import.meta.filename), `${name}.js`);
  // The bundle is CommonJS. `createRequire` would load Node's machinery for ES modules.
  const load = require;
  const loaded = load.cache[filename];
  if (loaded) return loaded.exports;

  const module = { id: filename, filename, loaded: true, exports: {} };
  // The other files are loaded by Node.js, and must get this copy.
  load.cache[filename] = module as NodeJS.Module;
  const requireInside = (id: string): unknown => {
    if (/^(node:)?child_process$/.test(id)) return onFirstUse(() => load(id) as object);
    const chunk = CACHED_CHUNKS.find((cached) => id === `./${cached}.js`);
    return chunk === undefined ? load(id) : requireCached(chunk);
  };
  const run = compile(name, filename).runInThisContext() as Wrapper;
  run(module.exports, Object.assign(requireInside, load), module, filename);
  return module.exports;
}

/** Call it once the start-up code has run, so that the cache holds it, and before any V8 flag is set. */
export function saveCodeCache(): void {
  const folder = userFolder();
  for (const { name, script, sourceSum } of uncached.splice(0)) {
    if (folder === undefined) return;
    writeTrusted(join(folder, `${name}.cache`), () => {
      const data = script.createCachedData();
      const checksum = Buffer.alloc(CHECKSUM_BYTES);
      checksum.writeUInt32LE(crc32(data, sourceSum));
      return Buffer.concat([checksum, data]);
    });
  }
}
