// Starts the built command, opens its inspector in Chromium, and saves a picture.
import { spawn } from 'node:child_process';

import { program } from 'commander';

import { launchChromium } from './chromium.js';

interface Flags {
  view: string;
  panel?: string;
  click: string[];
  wait: string;
  size: string;
  scale: string;
  dark?: true;
  phone?: true;
}

program
  .argument('<png>', 'where the picture goes')
  .argument('[command...]', 'what to start, after "--"', ['run', '--sim'])
  .option('--view <view[/actor]>', "the address after the page's #/", 'cockpit')
  .option('--panel <title>', 'only this panel')
  .option(
    '--click <name>',
    'a button to click first; may be repeated',
    (name, all: string[]) => [...all, name],
    [],
  )
  .option('--wait <ms>', 'how long the simulation runs before the clicks', '3000')
  .option('--size <WxH>', 'of the window', '1440x900')
  .option('--scale <factor>', 'device pixels for each of its pixels', '1')
  .option('--dark', 'the dark theme')
  .option('--phone', "a phone's screen")
  .parse();
const [path, command] = program.processedArgs as [string, string[]];
const flags = program.opts<Flags>();

const daemon = spawn(process.execPath, ['dist/cli/main.js', ...command, '--listen', '127.0.0.1:0']);
const url = new Promise<string>((resolve, reject) => {
  let output = '';
  for (const stream of [daemon.stdout, daemon.stderr]) {
    stream.on('data', (text: Buffer) => {
      const [found] = /http:\/\/127\S+/.exec((output += text.toString())) ?? [];
      if (found) resolve(found);
    });
  }
  daemon.on('close', () => reject(new Error(`The command ended early:\n${output}`)));
});
const browser = await launchChromium();
try {
  const [width = 0, height = 0] = flags.phone ? [390, 844] : flags.size.split('x').map(Number);
  const page = await browser.newPage({
    viewport: { width, height },
    deviceScaleFactor: Number(flags.scale),
    hasTouch: flags.phone,
    isMobile: flags.phone,
    colorScheme: flags.dark ? 'dark' : 'light',
  });
  page.on('console', (message) => console.error(`page: ${message.text()}`));
  page.on('pageerror', (error) => console.error(`page: ${error.stack ?? error.message}`));
  await page.goto(`${await url}#/${flags.view}`);
  await page.waitForTimeout(Number(flags.wait));
  const area = flags.panel ? page.getByRole('region', { name: flags.panel, exact: true }) : page;
  for (const name of flags.click) {
    const named = (role: 'button' | 'switch') => area.getByRole(role, { name, exact: true });
    await named('button').or(named('switch')).first().click();
    await page.waitForTimeout(1000);
  }
  await area.screenshot({ path });
} finally {
  daemon.kill();
  await browser.close();
}
