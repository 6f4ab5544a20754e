import { once } from 'node:events';

import { afterEach, describe, expect, test } from '@jest/globals';
import { createWebSocketReceiver } from '@statelyai/inspect';
import { WebSocket } from 'ws';
import { createActor } from 'xstate';

import { startInspector } from '../../../io/inspector/server.js';
import { Secret } from '../../../protocols/kernel/secret.js';
import { eventually } from '../../support/eventually.js';
import { ask, lampMachine, lampSystem } from '../../support/inspector.js';

const running = [];
afterEach(() => Promise.all(running.splice(0).map((inspector) => inspector.close())));

async function serve(options = {}) {
  const house = lampSystem();
  const world = lampSystem();
  const systems = { bridge: house.system, world: world.system };
  const inspector = await startInspector({
    listen: '127.0.0.1:0',
    title: 'Test',
    systems,
    ...options,
  });
  running.push(inspector);
  const { url } = inspector;
  const send = (body, id = 'lamp') => ask(`${url}api/actors/${id}/events`, { body });
  return { ...house, world, inspector, url, send, socketUrl: url.replace('http', 'ws') };
}

async function statusOfUpgrade(url, options) {
  const socket = new WebSocket(url, options).on('error', () => undefined);
  const [refused, upgraded] = [once(socket, 'unexpected-response'), once(socket, 'upgrade')];
  const answer = await Promise.race([refused, upgraded]);
  socket.terminate();
  return answer.at(-1).statusCode;
}

describe('actors', () => {
  test('are listed from every system, with ids and parents that resolve', async () => {
    const { url, system } = await serve();
    system.show('bulb', createActor(lampMachine).start(), 'lamp');
    const { json } = await ask(`${url}api/actors`);
    expect(json.map(({ id, parent }) => [id, parent])).toEqual([
      ['lamp', null],
      ['bulb', 'lamp'],
      ['world.lamp', null],
    ]);
    expect(json[0]).toMatchObject({
      machine: 'lamp',
      state: { light: 'off' },
      context: { watts: 40 },
    });
  });

  test('an event reaches the one that is named, and a system takes one for all', async () => {
    const { send, url, lamp, world } = await serve();
    expect((await send({ type: 'lamp.on' }, 'world.lamp')).json.state.light).toBe('on');
    expect([lamp().value.light, world.lamp().value.light]).toEqual(['off', 'on']);
    await ask(`${url}api/systems/bridge/events`, { body: { type: 'lamp.on' } });
    expect(lamp().value.light).toBe('on');
  });

  test('hex becomes bytes, and a password a secret that is never shown', async () => {
    const { send, lamp, url } = await serve();
    await send({ type: 'lamp.label', code: '68 0a', pin: 'hunter2' });
    expect([...lamp().context.code]).toEqual([0x68, 0x0a]);
    expect(lamp().context.pin.reveal()).toBe('hunter2');
    const { json } = await ask(`${url}api/actors/lamp`);
    expect(json.context).toMatchObject({ code: { $bytes: '68 0A' }, pin: '[secret]' });
  });

  test.each([
    ['{"type":', 400, 'not JSON'],
    [[1], 400, 'a string "type"'],
    [{ type: 'lamp.fly' }, 400, 'does not accept "lamp.fly"; it accepts '],
    [{ type: 'xstate.stop' }, 400, 'does not accept'],
    [{ type: 'xstate.after.burnOut.lamp.light.on' }, 400, 'does not accept'],
    [{ type: 'lamp.rate' }, 400, 'watts is missing'],
    [{ type: 'lamp.rate', watts: 101 }, 400, 'watts must be at most 100'],
    [{ type: 'lamp.rate', watts: 5, volts: 1 }, 400, 'volts'],
    [{ type: 'lamp.label', code: '6' }, 400, 'code: expected'],
    [{ type: 'lamp.rate', watts: 13 }, 422, 'would crash lamp: unlucky'],
    [{ type: 'lamp.tint' }, 400, 'it needs the field "colour"'],
    [{ type: 'lamp.tint', colour: 'red' }, 400, 'meta.eventSchemas'],
    [{ type: 'lamp.label', label: 'x'.repeat(70_000) }, 413, 'over 64 KiB'],
  ])('bad event %# is refused with its cause, and harms nobody', async (body, status, cause) => {
    const { send, lamp, system } = await serve();
    const before = lamp();
    expect(await send(body)).toMatchObject({
      status,
      json: { error: expect.stringContaining(cause) },
    });
    expect(lamp()).toBe(before);
    expect(system.counters.crashes).toBe(0);
  });

  test('a body of unknown length is cut off at the limit too', async () => {
    const { url } = await serve();
    const options = { body: ' '.repeat(70_000), headers: { 'Transfer-Encoding': 'chunked' } };
    expect((await ask(`${url}api/actors/lamp/events`, options)).status).toBe(413);
  });

  test('one that is unknown, down or driven from elsewhere takes no event', async () => {
    const { send, system } = await serve();
    system.show('bulb', createActor(lampMachine).start(), 'lamp');
    system.crash('lamp');
    const answers = await Promise.all(
      ['ghost', '%zz', 'lamp', 'bulb'].map((id) => send({ type: 'lamp.on' }, id)),
    );
    expect(answers.map(({ status }) => status)).toEqual([404, 400, 409, 403]);
  });

  test("a locked system takes only its owner's events", async () => {
    const { send, url } = await serve({
      locks: { bridge: { reason: 'Real car', admitsOwnerEvents: true } },
    });
    expect((await send({ type: 'lamp.on' })).status).toBe(200);
    expect(await send({ type: 'lamp.off' })).toMatchObject({
      status: 403,
      json: { error: 'Real car' },
    });
    expect(
      (await ask(`${url}api/systems/bridge/events`, { body: { type: 'lamp.off' } })).status,
    ).toBe(403);
    expect(Object.keys((await ask(`${url}api/actors/lamp/chart`)).json.events)).toEqual([
      'lamp.on',
    ]);
  });
});

describe('access', () => {
  test.each([
    [{ Origin: 'http://evil.example' }],
    [{ Origin: 'http://127.0.0.1:1' }],
    [{ Origin: 'null' }],
    [{ Host: 'evil.example' }],
    [{ Host: '127.0.0.1.evil.example' }],
    [{ Host: 'evil.example@127.0.0.1' }],
  ])('%j gets 403, on a WebSocket too', async (headers) => {
    const { url, socketUrl, lamp } = await serve();
    expect((await ask(url, { headers })).status).toBe(403);
    expect(
      (await ask(`${url}api/actors/lamp/events`, { headers, body: { type: 'lamp.on' } })).status,
    ).toBe(403);
    expect(await statusOfUpgrade(`${socketUrl}inspect`, { headers })).toBe(403);
    expect(lamp().value.light).toBe('off');
  });

  test('localhost, and a name from the config, are its own', async () => {
    const { url } = await serve({ hosts: ['Car.lan'] });
    for (const host of ['localhost:9000', 'car.lan']) {
      expect((await ask(url, { headers: { Host: host, Origin: `http://${host}` } })).status).toBe(
        200,
      );
    }
  });

  test('it will not listen beyond loopback without a token', async () => {
    await expect(serve({ listen: '0.0.0.0:0' })).rejects.toThrow('needs a token');
  });

  test('a token is taken from a header, the query, or the cookie that the page sets', async () => {
    const { url, socketUrl } = await serve({ token: new Secret('open sesame') });
    const status = async (headers) => (await ask(`${url}api/actors`, { headers })).status;
    expect([await status({}), await status({ Authorization: 'Bearer no' })]).toEqual([401, 401]);
    expect(await statusOfUpgrade(`${socketUrl}inspect`)).toBe(401);
    expect(await status({ Authorization: 'Bearer open sesame' })).toBe(200);
    expect(await statusOfUpgrade(`${socketUrl}inspect?token=open+sesame`)).toBe(101);

    const form = await ask(url, { headers: { Accept: 'text/html' } });
    expect(form).toMatchObject({ status: 401, text: expect.stringContaining('name="token"') });
    const [cookie] = (await ask(`${url}?token=open+sesame`)).headers['set-cookie'];
    expect(cookie).not.toContain('sesame');
    expect(await status({ Cookie: cookie.split(';')[0] })).toBe(200);
  });
});

test('a client that offers HTTP/2 gets a plain answer, and its body is read', async () => {
  const { url, lamp } = await serve();
  const headers = { Connection: 'Upgrade, HTTP2-Settings', Upgrade: 'h2c', 'HTTP2-Settings': '' };
  expect((await ask(`${url}api/actors`, { headers })).status).toBe(200);

  await ask(`${url}api/actors/lamp/events`, { headers, body: { type: 'lamp.on' } });
  expect(lamp().value.light).toBe('on');
});

test('routes can be added later, and what is not there is a 404 or a 405', async () => {
  const routes = new Map();
  const { url } = await serve({ routes });
  routes.set('/hello', (query) => ({ type: 'text/plain', body: `Hello ${query.get('to')}` }));
  routes.set('/broken', () => Promise.reject(new Error('no picture')));
  expect((await ask(`${url}hello?to=you`)).text).toBe('Hello you');
  expect(await ask(`${url}broken`)).toMatchObject({ status: 500, json: { error: 'no picture' } });
  expect((await ask(`${url}..%2f..%2fpackage.json`)).status).toBe(404);
  expect(await ask(`${url}api/actors`, { body: {} })).toMatchObject({
    status: 405,
    headers: { allow: 'GET' },
  });
});

test("Stately's own receiver, come late, gets the actors and snapshots and then what happens", async () => {
  const { socketUrl, system } = await serve();
  system.send({ type: 'lamp.on' });
  const received = [];
  createWebSocketReceiver({ server: `${socketUrl}inspect` }).subscribe((event) =>
    received.push(event),
  );
  await eventually(() => expect(received).toHaveLength(4));
  const [actor, snapshot] = received.splice(0);
  expect(actor).toMatchObject({
    type: '@xstate.actor',
    sessionId: 'lamp',
    _version: expect.any(String),
  });
  expect(JSON.parse(actor.definition).states.light.initial).toBe('off');
  expect(snapshot).toMatchObject({
    type: '@xstate.snapshot',
    snapshot: { value: { light: 'on' } },
  });

  system.send({ type: 'lamp.off' });
  await eventually(() =>
    expect(received).toMatchObject([
      { type: '@xstate.event', sessionId: 'lamp', event: { type: 'lamp.off' } },
      { type: '@xstate.snapshot', snapshot: { status: 'active', value: { light: 'off' } } },
    ]),
  );
});
