import { type Browser, chromium } from 'playwright-core';

import { findProgram } from '../io/kernel/find-program.js';

/** The Chromium on the PATH, or the one that `CHROMIUM` names, kept off the network. */
export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? findProgram('chromium');
  if (!executablePath) throw new Error('Chromium is missing; install it, or name it in CHROMIUM');
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}
