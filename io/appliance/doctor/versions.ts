import { arch, release } from 'node:os';

import { runTool } from '../tool.js';
import type { HostFiles } from './host-files.js';

const PACKAGES = [
  'bluez',
  'bluez-alsa-utils',
  'bluez-obexd',
  'alsa-utils',
  'mpv',
  'ffmpeg',
  'systemd',
  'network-manager',
];

/** Of the machine, and of those Debian packages that are installed. */
export async function systemVersions(
  files: HostFiles,
): Promise<Record<string, string | undefined>> {
  const { output } = await runTool('dpkg-query', ['--show', ...PACKAGES]);
  const installed = [...output.matchAll(/^(\S+)\t(\S+)$/gm)].map(
    ([, name = '', version]) => [name, version] as const,
  );
  return {
    node: process.versions.node,
    system: /^PRETTY_NAME="?([^"\n]*)/m.exec(files.read('/etc/os-release') ?? '')?.[1],
    kernel: `${release()} ${arch()}`,
    model: files.piModel,
    ...Object.fromEntries(installed),
  };
}
