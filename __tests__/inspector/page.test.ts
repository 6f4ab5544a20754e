import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';

import { launchChromium } from '../../scripts/chromium.js';
import { openPseudoTerminal } from '../../scripts/pseudo-terminal.js';
import { startCli } from '../support/cli.js';
import { configFile } from '../support/config-file.js';
import { eventually } from '../support/eventually.js';
import { ask } from '../support/inspector.js';
import { describeNeeding } from '../support/needs.js';
import { scratchFolder } from '../support/scratch.js';

const PARKED = ['run', '--sim', '--no-demo'];
const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

const runNode = (words) => promisify(execFile)(process.execPath, words);

/** Runs Jest on a folder, with `dashbridge/testing` bundled into it in place of the package. */
async function runJest(rootDir) {
  const file = join(rootDir, 'testing.js');
  await runNode(['node_modules/.bin/rolldown', 'api/testing.ts', '-p', 'node', '-d', rootDir]);
  writeFileSync(join(rootDir, 'package.json'), '{ "type": "module" }');
  const config = { rootDir, transform: {}, moduleNameMapper: { '^dashbridge/testing$': file } };
  const jest = ['--experimental-vm-modules', 'node_modules/jest/bin/jest.js'];
  return runNode([...jest, '--config', JSON.stringify(config)]);
}

describeNeeding(['chromium'], 'the page', () => {
  let browser;
  beforeAll(async () => (browser = await launchChromium()));
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser.close());

  async function open(words, { hash = '', env, ...options } = {}) {
    const daemon = startCli([...words, '--listen', '127.0.0.1:0'], { env });
    const [url] = await daemon.printed(/http:\/\/127\S+/);
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
    const faults = [];
    page.setDefaultTimeout(60_000);
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page
      .context()
      .on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
    await page.goto(url + hash);
    const region = (name) => page.getByRole('region', { name, exact: true });
    const click = (area, name) => region(area).getByRole('button', { name, exact: true }).click();
    const lit = (path) => page.locator(`.chart .active[data-state="${path}"]`).waitFor();
    return { daemon, url, page, faults, region, click, lit };
  }

  test('the map comes first, lights up, opens its boxes, and keeps legible charts in the address', async () => {
    const { page, url, faults, region, click } = await open(PARKED);
    const map = region('Map');
    await click('Key and wheel', 'On');
    const titles = [
      'A2DP',
      'AVRCP',
      'HFP',
      'Station port',
      'BlockAck',
      'Video player',
      'Timer service',
    ];
    const frame = await map.boundingBox();
    for (const title of titles) {
      await eventually(async () => {
        const { x, y, width, height } = await map
          .getByRole('link', { name: `${title}: ` })
          .boundingBox();
        const margins = [
          x - frame.x,
          y - frame.y,
          frame.x + frame.width - x - width,
          frame.y + frame.height - y - height,
        ];
        expect(Math.min(...margins)).toBeGreaterThan(0);
      });
    }
    await map.getByRole('link', { name: 'Ignition: on' }).waitFor();
    await map.locator('.link.lit[data-link="port:serial ibus"]').waitFor({ state: 'attached' });

    await map.getByRole('link', { name: /^Phones: / }).click();
    await map.getByRole('link', { name: 'Open ibus' }).press('Enter');
    await map.getByRole('link', { name: /^transceiver: / }).press('Enter');
    await region('Statechart of transceiver').waitFor();
    expect(page.url()).toContain('?pin=phones&pin=transceiver&open=ibus');
    await page.reload();
    for (const id of ['phones', 'transceiver']) {
      const state = region(`Statechart of ${id}`).locator('.leaf.active').first();
      expect(await state.evaluate((shape) => shape.getScreenCTM().a)).toBeGreaterThanOrEqual(0.75);
    }
    await click('Statechart of phones', 'Unpin phones');
    await region('Statechart of phones').waitFor({ state: 'detached' });

    const [actors, { nodes }] = [
      (await ask(`${url}api/actors`)).json,
      (await ask(`${url}api/map`)).json,
    ];
    expect(nodes).toEqual(actors.map(({ id, subsystem }) => ({ id, subsystem })));
    expect(faults).toEqual([]);
  });

  test('a breakpoint stops a skip, "Why?" leads back to the wheel, and it all runs as a test', async () => {
    const { page, url, daemon, faults, region, click } = await open(PARKED, { hash: '#/cockpit' });
    const shows = (title) => region('Phone').getByText(title).waitFor();
    await click('Key and wheel', 'On');
    await eventually(async () => {
      await click('Radio', 'CD changer');
      expect((await ask(`${url}api/actors/avrcp:02:00:00:00:00:01`)).text).toContain(
        '"playback":"playing"',
      );
    });
    await click('Simulation', 'Breakpoints');
    await page.getByRole('textbox', { name: /^Such as/ }).fill('music.next');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Remove music.next' }).press('Escape');
    await click('Key and wheel', 'Next');
    await page.getByText('Stopped at music.next').waitFor();
    await shows('First Song');

    await click('Simulation', 'Why?');
    const why = page.getByRole('complementary', { name: 'Why' });
    const causes = why.getByRole('list', { name: 'Causes' }).getByRole('listitem');
    expect(await causes.first().textContent()).toMatch(/sim\.wheel from world\.inspector/);
    await click('Simulation', 'Step to the bridge’s next turn');
    await page.getByText('Stopped at music.next').waitFor({ state: 'detached' });
    await click('Simulation', 'Run the simulation');
    await why.getByRole('list', { name: 'Effects' }).getByText('music.track').first().waitFor();
    await why.press('Escape');
    await shows('Second Song');

    const folder = scratchFolder();
    const download = page.waitForEvent('download');
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await page.getByRole('link', { name: /^Save as a test/ }).click();
    const path = join(folder, (await download).suggestedFilename());
    await (await download).saveAs(path);
    expect(readFileSync(path, 'utf8')).toMatch(/car\.wheel\.tap\('next'\);\n.*\n.*'Second Song'/);

    expect(faults).toEqual([]);
    await page.getByLabel('Car', { exact: true }).selectOption('e39-mid');
    await region('MID').waitFor();
    await page.close();
    await daemon.stop();
    expect((await runJest(folder)).stderr).toMatch(/Tests: +1 passed/);
  }, 300_000);

  test("a real car opens on the owner's page, which needs no allow_events, and never pauses", async () => {
    const terminal = openPseudoTerminal();
    const words = ['run', '--port', terminal.path, '--phone', 'sim', '--config', configFile('')];
    const { page, url, faults, region } = await open(words, PHONE);
    await region('Phones').getByText('Simulated phone').waitFor();
    await region('Now playing').getByText('First Song').waitFor();
    await region('Health').getByText('All is well').waitFor();
    await page.getByRole('switch', { name: 'Open for pairing', checked: false }).tap();
    await page.getByRole('switch', { name: 'Open for pairing', checked: true }).waitFor();
    await page.getByRole('switch', { name: 'Autoplay', checked: true }).tap();
    await page.getByRole('switch', { name: 'Autoplay', checked: false }).waitFor();
    terminal.close();
    await region('Health').getByText('The I-Bus adapter is not open').waitFor();

    expect(await region('Simulation').count()).toBe(0);
    expect((await ask(`${url}api/simulation`, { body: { paused: true } })).status).toBe(403);
    expect(faults).toEqual([]);
  });

  test('the wheel in the cockpit changes the track and the chart, and every view shows it', async () => {
    const { page, url, faults, region, click, lit } = await open(PARKED, {
      hash: '#/overview/ignition',
    });
    await lit('off');
    await click('Key and wheel', 'On');
    await lit('on');
    // On a busy machine the radio may lose patience with its changer, so the driver insists.
    await eventually(async () => {
      await click('Radio', 'CD changer');
      expect((await ask(`${url}api/actors/music`)).json.context.playing).toBe(true);
    });

    await page.getByRole('link', { name: /^wheel / }).click();
    await lit('idle');
    await click('Key and wheel', 'Next');
    await region('Phone').getByText('Second Song').waitFor();
    await page.locator('.chart .arrow.last').first().waitFor({ state: 'attached' });

    await region('Timeline').getByRole('searchbox').fill('wheelButton release');
    await region('Timeline').getByText('ibus.wheelButton').first().click();
    await page.getByRole('complementary', { name: 'Event' }).getByText('"release"').waitFor();
    await click('Timeline', 'Sequence');
    await region('Timeline').locator('.lifelines').getByText('transceiver').waitFor();

    await page.getByRole('link', { name: 'Bus', exact: true }).click();
    await region('Bus monitor').getByRole('searchbox').fill('MFL');
    await region('Bus monitor').getByText('50 04 68 3B 01 06').click();
    await page.getByRole('list', { name: 'Causes' }).getByText('sim.wheel').waitFor();
    expect(faults).toEqual([]);
  });

  test('the keyboard finds an actor and sends it an event; outside text stays text', async () => {
    const { page, faults, region, click } = await open(PARKED, { hash: '#/chart' });
    const markup = '<img src=x onerror=alert(1)>';
    await page.getByRole('link', { name: /^wheel / }).waitFor();
    await page.keyboard.press('/');
    await page.keyboard.type('world.gateway');
    await eventually(async () => expect(await page.locator('.tree a').count()).toBe(1));
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    await region('Statechart').getByRole('heading', { name: 'world.gateway' }).waitFor();

    await click('Context and events', 'Send event');
    await page.getByLabel('Event', { exact: true }).selectOption({ label: 'sim.call.ring' });
    await page.getByLabel(/^name/).fill(markup);
    await page.keyboard.press('Enter');
    await page.getByText('Sent.').waitFor();
    await page.getByRole('link', { name: 'Timeline' }).click();
    await region('Timeline').getByRole('searchbox').fill('onerror');
    await region('Timeline').getByText(markup).first().waitFor();
    expect(await page.locator('main img').count()).toBe(0);
    expect(faults).toEqual([]);
  });

  test('on a dark phone it asks for the token, fits the screen, and outlives a restart', async () => {
    const env = { DASHBRIDGE_TOKEN: 'open sesame' };
    const phone = { ...PHONE, colorScheme: 'dark' };
    const { page, url, daemon, click, region } = await open(PARKED, { env, ...phone });
    await page.getByLabel('Token').fill('open sesame');
    await page.keyboard.press('Enter');
    await click('Key and wheel', 'On');
    expect(page.url()).not.toContain('sesame');
    expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
    for (const name of ['Actors', 'Statechart', 'Timeline', 'Bus', 'My car', 'Map', 'Cockpit']) {
      await page.getByRole('link', { name, exact: true }).tap();
      await page.locator('.tabs [aria-current]', { hasText: name }).waitFor();
      expect(await page.evaluate(() => document.body.scrollWidth)).toBe(360);
    }

    await daemon.stop();
    await page.getByText('Reconnecting').waitFor();
    startCli([...PARKED, '--listen', new URL(url).host], { env });
    await region('Key and wheel').getByRole('button', { name: 'Off', pressed: true }).waitFor();
    await page.getByRole('link', { name: 'Timeline' }).tap();
    await region('Timeline').getByRole('searchbox').fill('nothing-has-this');
    await page.getByText('The connection was lost here').waitFor();
  });

  test('an actor that crashes stands out, with its error', async () => {
    const crasher = `export default ({ xstate }) => xstate.createMachine({ after: { 50: { actions() { throw new Error('<b>oops</b>'); } } } });`;
    const config = configFile('[[actors]]\nid = "crasher"\nmodule = "crasher.mjs"', {
      'crasher.mjs': crasher,
    });
    const { page, faults, region } = await open([
      ...PARKED,
      '--config',
      config,
      '--state-dir',
      scratchFolder(),
    ]);
    await page
      .locator('.troubled')
      .getByRole('link', { name: /^crasher/ })
      .click();
    await region('Context and events').getByText('<b>oops</b>').waitFor();
    await page.locator('.chart [data-state=""]').getByText('after 50 ms').waitFor();
    expect(faults).toEqual([]);
  });

  test("a Wi-Fi replay plots a link's holes, retries and releases, and zooms", async () => {
    const capture = '__tests__/fixtures/wifi/cases/receiver-miss-nacked.pcap';
    const { faults, region, click } = await open(['wifi', 'replay', capture], {
      hash: '#/cockpit',
    });
    const plot = region('Wi-Fi replay').getByRole('img', { name: 'Sequence numbers over time' });
    await plot.waitFor();
    const marks = () => plot.locator('title').allTextContents();

    expect(await marks()).toEqual(
      expect.arrayContaining([
        'Number 0: in order (frame 12)',
        expect.stringMatching(/^Number 3: hole for 20.\d ms/),
        expect.stringMatching(/^Number 7: held for 20.\d ms, until the hole was filled/),
        'Number 3, retry: in order (frame 21)',
      ]),
    );
    const { width, height } = await plot.boundingBox();
    const position = (share) => ({ x: share * width, y: height / 2 });
    await plot.dragTo(plot, { sourcePosition: position(0.4), targetPosition: position(0.6) });
    await eventually(async () => expect(await marks()).toHaveLength(5));
    await click('Wi-Fi replay', 'Show all');
    await eventually(async () => expect(await marks()).toHaveLength(9));
    expect(faults).toEqual([]);
  });

  test('a replay scrubs back and forth', async () => {
    const words = ['replay', '__tests__/fixtures/format-1.jsonl'];
    const { page, url, faults, region, click, lit } = await open(words, {
      hash: '#/overview/wheel',
    });
    const pressed = region('Timeline').getByText('ibus.wheelButton').first();
    await region('Timeline').getByRole('searchbox').fill('wheelButton');
    await pressed.waitFor();
    await page.getByRole('slider', { name: 'Time' }).press('Home');
    await pressed.waitFor({ state: 'detached' });
    await lit('idle');
    await click('Replay', 'Next change of wheel');
    await lit('pressed');
    await ask(`${url}api/breakpoints`, { body: [{ actor: 'wheel', state: 'idle' }] });
    await click('Replay', 'Play the replay');
    await page.getByText('Stopped at wheel in idle').waitFor();
    await lit('idle');
    const positionNow = async () => (await ask(`${url}api/replay`)).json.position;
    const stoppedAt = await positionNow();
    await click('Replay', 'Step one turn');
    await eventually(async () => expect(await positionNow()).toBe(stoppedAt + 1));
    expect(
      (
        await ask(`${url}api/systems/bridge/events`, {
          body: { type: 'car.ignition', position: 'on' },
        })
      ).status,
    ).toBe(403);
    expect(faults).toEqual([]);
  });
});
