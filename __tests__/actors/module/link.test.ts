import { expect, test } from '@jest/globals';

import { MAX_QUEUED_COMMANDS } from '../../../machines/module/link.js';
import { scriptedHost, simulatedHost } from './rig.js';

const OK = 'CMDRSP:OK';
const VERSION = ['EVT:version:v', 'EVT:chip id:1', 'EVT:soc: s', OK];
const statusOf = (call) =>
  call.then(
    () => 'ok',
    ({ status }) => status,
  );

test('commands go one at a time, each with its own answer', async () => {
  const { module, sent, say } = scriptedHost();
  const calls = ['AT+A', 'AT+B'].map((line) => statusOf(module.sendAt(line)));
  expect(sent).toEqual(['AT+A\r\n']);
  say('CMDRSP:ERROR');
  expect(sent).toEqual(['AT+A\r\n', 'AT+B\r\n']);
  say(OK);
  expect(await Promise.all(calls)).toEqual(['error', 'ok']);
});

test.each([0, 900, 1_500, 3_500])(
  'an answer %i ms too late is not taken for the next one',
  async (lateness) => {
    const { module, clock, sent, say, snapshot } = scriptedHost();
    const calls = ['AT+SLOW', 'AT+NEXT'].map((line) => statusOf(module.sendAt(line)));
    clock.advance(5_000 + lateness);
    say(OK);
    clock.advance(Math.max(1_000 - lateness, 0));
    expect(sent).not.toContain('AT+NEXT\r\n');

    for (const probe of sent.slice(1)) {
      expect(probe).toBe('AT+VERSION\r\n');
      say(...VERSION);
    }
    expect(sent.at(-1)).toBe('AT+NEXT\r\n');
    say('CMDRSP:ERROR');

    expect(await Promise.all(calls)).toEqual(['timeout', 'error']);
    expect(snapshot('module.link').context.counters.timeouts).toBe(1);
  },
);

test('an answer to an old probe does not end the next recovery', () => {
  const { module, clock, sent, say } = scriptedHost();
  for (const line of ['AT+A', 'AT+B', 'AT+C']) void statusOf(module.sendAt(line));
  clock.advance(7_000);
  say(...VERSION);
  clock.advance(6_000);
  say(...VERSION, OK);
  expect(sent.slice(-2)).toEqual(['AT+B\r\n', 'AT+WLMAC\r\n']);
});

test('a host that probes first is not misled by what its predecessor was owed', async () => {
  const { module, say } = scriptedHost({ probesFirst: true });
  const call = statusOf(module.sendAt('AT+A'));
  say('CMDRSP:ERROR', ...VERSION);
  say(OK);
  expect(await call).toBe('ok');
});

test('no probe is sent into a data phase that began too late', () => {
  const { module, clock, sent, say } = scriptedHost();
  void statusOf(module.sendAt('AT+IPSEND=0,0,0,4', { data: 'abcd', timeoutMs: 100 }));
  clock.advance(200);
  say('EVT:READY TO RECV DATA');
  clock.advance(5_500);
  expect(sent).toEqual(['AT+IPSEND=0,0,0,4\r\n']);
});

test('a reply that is cut off inside its data does not swallow the recovery', async () => {
  const { module, clock, say, receive } = scriptedHost();
  const cut = statusOf(module.sendAt('AT+IPDATARECV=1,0,0,0,1000'));
  const next = statusOf(module.sendAt('AT+NEXT'));
  receive(Buffer.from('half'));
  clock.advance(6_000);
  say(...VERSION);
  say(OK);
  expect([await cut, await next]).toEqual(['timeout', 'ok']);
});

test('an echo of the command is not taken for data', async () => {
  const { module, say } = scriptedHost();
  const call = module.sendAt('AT+IPDATARECV=1,0,0,0,4');
  say('AT+IPDATARECV=1,0,0,0,4', 'abcd', OK);
  expect(String(Buffer.from((await call).data))).toBe('abcd');
});

test('a module that will not tell its status is told to join all the same', () => {
  const { clock, say, sent } = scriptedHost({ network: { ssid: 'Home' } });
  say('CMDRSP:ERROR');
  clock.advance(10_000);
  expect(sent).toEqual(['AT+WIFISTATUS\r\n', 'AT+STASTART=Home\r\n']);
});

test('an error in place of data is reported', async () => {
  const { module, say, run } = scriptedHost();
  const call = statusOf(module.sendAt('AT+IPDATARECV=1,0,0,0,1000'));
  say('CMDRSP:ERROR');
  expect(await run(call)).toBe('error');
});

test('a silent module fails every call, and is used again once it speaks', async () => {
  const { module, run, say, heardOf } = scriptedHost();
  const calls = ['AT+A', 'AT+B'].map((line) => statusOf(module.sendAt(line)));
  expect(await run(Promise.all(calls))).toEqual(['timeout', 'unavailable']);

  const later = statusOf(module.sendAt('AT+C'));
  say(...VERSION);
  say(OK);
  expect(await later).toBe('ok');
  expect(heardOf('module.link').map(({ state }) => state)).toEqual(['silent', 'ready']);
});

test('a reset that is not confirmed succeeds only if the module comes back', async () => {
  const { module, clock, say, run } = scriptedHost();
  const reset = statusOf(module.system.reset());
  clock.advance(1_600);
  say(...VERSION);
  expect(await reset).toBe('ok');
  expect(await run(statusOf(module.system.reset()))).toBe('unavailable');
});

test('the queue and the lines are bounded, and what is refused is counted', async () => {
  const { module, say, snapshot } = scriptedHost();
  const calls = Array.from({ length: MAX_QUEUED_COMMANDS + 1 }, () => module.sendAt('AT+A'));
  await expect(calls.at(-1)).rejects.toThrow('64 commands are waiting');
  say('x'.repeat(3_000), ...Array(1_000).fill('chatter'), OK);
  expect((await calls[0]).lines).toHaveLength(256);
  expect(snapshot('module.link').context.counters).toMatchObject({
    refusedCommands: 1,
    overlongLines: 1,
  });
});

test('what the syntax cannot carry is refused before anything is sent', async () => {
  const { module, sent } = scriptedHost();
  await expect(module.wlan.connect('a,b')).rejects.toThrow('The SSID contains a comma');
  await expect(module.wlan.connect('a', 'b\nc')).rejects.toThrow(
    'The password contains a line end',
  );
  await expect(module.wlan.startHotspot('a', { password: 'short' })).rejects.toThrow(
    'open hotspot',
  );
  await expect(module.sendAt('AT+A\r\nAT+RST')).rejects.toThrow('a line end');
  await expect(module.sendAt('AT+IPSEND=0,0,0,1', { data: 'xAT+RST\n' })).rejects.toThrow(
    'announces 1 bytes',
  );
  await expect(module.web.httpGet('https://localhost/')).rejects.toThrow('HTTPS');
  await expect(
    module.web.httpRequest('http://localhost/', { headers: { a: '\r\n' } }),
  ).rejects.toThrow('line end');
  expect(sent).toEqual([]);
});

test('a pulled cable fails the calls, and the link returns with the cable', async () => {
  const { module, sim, clock, run } = simulatedHost();
  const scan = module.wlan.scan();
  sim.unplug();
  await expect(scan).rejects.toThrow('cable was pulled');
  clock.advance(30_000);
  await expect(module.system.getMac()).rejects.toMatchObject({ status: 'unavailable' });

  sim.plugIn();
  clock.advance(12_000);
  expect(await run(module.system.getVersion())).toMatchObject({ soc: 'bk7239' });
});

test('a call outlasts a crash of the link', async () => {
  const { module, run } = simulatedHost();
  const scan = statusOf(module.wlan.scan());
  module.bridge.crash('module.link');
  expect(await run(Promise.all([scan, statusOf(module.system.getVersion())]))).toEqual([
    'ok',
    'ok',
  ]);
});

test('after a fresh start of the link, the answer that was on its way is not taken for another', async () => {
  const { module, clock, run } = simulatedHost();
  const scan = statusOf(module.wlan.scan());
  module.bridge.crash('module.link');
  clock.advance(10);
  module.bridge.crash('module.link');
  clock.advance(20);
  expect(await run(statusOf(module.sendAt('AT+NOSUCH')))).toBe('error');
  expect(await scan).toBe('unavailable');
});

test('closing rejects what is waiting and what comes later', async () => {
  const { module } = scriptedHost();
  const waiting = statusOf(module.wlan.scan());
  await module.close();
  expect([await waiting, await statusOf(module.wlan.scan())]).toEqual([
    'unavailable',
    'unavailable',
  ]);
});
