import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';

import { launchChromium } from '../../scripts/chromium.js';
import { startCli } from '../support/cli.js';
import { configFile } from '../support/config-file.js';
import { eventually } from '../support/eventually.js';
import { ask } from '../support/inspector.js';
import { describeNeeding } from '../support/needs.js';
import { scratchFolder } from '../support/scratch.js';

const PARKED = ['run', '--sim', '--no-demo'];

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
    await region('Bus monitor').getByText('50 04 68 3B 01 06').waitFor();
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
    const phone = {
      viewport: { width: 360, height: 740 },
      isMobile: true,
      hasTouch: true,
      colorScheme: 'dark',
    };
    const { page, url, daemon, click, region } = await open(PARKED, { env, ...phone });
    await page.getByLabel('Token').fill('open sesame');
    await page.keyboard.press('Enter');
    await click('Key and wheel', 'On');
    expect(page.url()).not.toContain('sesame');
    expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
    for (const name of ['Actors', 'Statechart', 'Timeline', 'Bus', 'Cockpit']) {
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
    await click('Replay', 'Play the replay');
    await lit('idle');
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
