// What the machines rely on from any Bluetooth stack. Jest runs it on the simulated one, and the lab
// on BlueZ. Each part is one story, told in order, because a real pairing takes seconds.
import assert from 'node:assert/strict';

import type { BluetoothStack } from '../../actors/bluetooth/pipeline/stack.js';
import { connectionOf } from '../../machines/bluetooth/connection/events.js';
import { decodeCodec } from '../../protocols/bluetooth/codec.js';
import { NO_TRACK } from '../../protocols/bluetooth/avrcp.js';
import { SERVICES } from '../../protocols/bluetooth/uuids.js';
import { loudFrames, tone } from './tone.js';

export interface StackSide {
  stack: BluetoothStack;
  /** The address of the other device. */
  address: string;
  /** Lets time pass until a check stops throwing. */
  until<Result>(check: () => Result): Promise<Result>;
  /** What the other device does. Each may return a promise. */
  peer: Record<string, (...args: never[]) => unknown>;
}

type Define = (title: string, body: () => Promise<void>) => void;
const MAX_ATTEMPTS = 5;
const NOBODY = '11:22:33:44:55:66';

function holds(actual, expected): boolean {
  if (typeof expected !== 'object' || expected === null) return actual === expected;
  return Object.entries(expected).every(([key, value]) => holds(actual?.[key], value));
}

/** Drives a port as the machines would, and keeps what it says. */
function driverOf({ stack, address, until, peer }: StackSide) {
  const events = [];
  stack.events.subscribe((event) => events.push(event));
  const send = (command) => stack.commands[command.type](command);

  /** Does something, and waits for an event that follows it and has the given fields. */
  async function expectAfter(action, expected) {
    const start = events.length;
    await action();
    return until(() => {
      const recent = events.slice(start);
      const found = recent.find((event) => holds(event, expected));
      return found ?? assert.fail(`No ${JSON.stringify(expected)} in ${JSON.stringify(recent)}`);
    });
  }

  const connection = (type, profile, to = address) => send({ type, ...connectionOf(profile, to) });
  const call = (body) => () => send({ type: 'stack.call', call: body });
  const outcomeOf = async (body) =>
    (await expectAfter(call(body), { call: body.type })).error ?? 'done';

  return {
    ...{ stack, address, until, peer, events, expectAfter, connection, call, outcomeOf },
    succeeds: async (body) => assert.equal(await outcomeOf(body), 'done', body.type),
    latest: (type) => events.findLast((event) => event.type === type),
    /**
     * Tries again on a new link, as the machines do. BlueZ sets a stream up by itself if the caller
     * has not within a second, so on a slow machine two of them collide.
     */
    async open(profile) {
      const { id } = connectionOf(profile, address);
      const failures = [];
      while (failures.length < MAX_ATTEMPTS) {
        const outcome = await expectAfter(() => connection('stack.connect', profile), { id });
        if (outcome.type === 'stack.up') return;
        failures.push(outcome);
        if (profile === 'avrcp') continue;
        const down = { type: 'stack.down', id: `link:${address}` };
        await expectAfter(() => connection('stack.disconnect', 'link'), down);
      }
      assert.fail(JSON.stringify(failures));
    },
  };
}

function story(define: Define, open: () => Promise<StackSide>) {
  let driver;
  return (title: string, body: (driver: ReturnType<typeof driverOf>) => Promise<void>) =>
    define(title, async () => body((driver ??= driverOf(await open()))));
}

/** The other device is an unpaired phone: `peer` has `pair`, `play`, `trackNumber` and `vanish`. */
export function phoneContract(define: Define, open: () => Promise<StackSide>) {
  const step = story(define, open);

  step('the adapter is reported, powered, named and made visible', async (port) => {
    const reported = { type: 'stack.adapter', problem: undefined };
    await port.expectAfter(port.call({ type: 'gap.report' }), reported);
    await port.succeeds({ type: 'gap.powerOn' });
    await port.succeeds({ type: 'gap.setName', name: 'Coupé' });
    await port.succeeds({ type: 'gap.setScanMode', connectable: true, discoverable: 'general' });
    const adapter = { powered: true, name: 'Coupé', connectable: true, discoverable: 'general' };
    await port.until(() => assert.ok(holds(port.latest('stack.adapter'), { adapter })));
  });

  step('calls about an unknown device fail', async ({ outcomeOf, expectAfter, connection }) => {
    for (const type of [
      'gap.readName',
      'gap.readServices',
      'gap.authenticate',
      'bluetooth.forget',
    ]) {
      assert.equal(await outcomeOf({ type, address: NOBODY }), 'not-found', type);
    }
    const key = { type: 'avrcp.passThrough', address: NOBODY, key: 'play', action: 'tap' };
    assert.equal(await outcomeOf(key), 'not-connected');
    await expectAfter(() => connection('stack.connect', 'link', NOBODY), { reason: 'not-found' });
    await expectAfter(() => connection('stack.check', 'link', NOBODY), { type: 'stack.down' });
  });

  step('a pairing that is refused makes no bond, and one that is accepted does', async (port) => {
    const { address, call, expectAfter, peer } = port;
    await port.succeeds({ type: 'gap.setPairable', pairable: true });
    for (const accept of [false, true]) {
      let attempt;
      const question = { type: 'stack.asked', address, kind: 'confirm' };
      await expectAfter(() => void (attempt = peer.pair()), question);
      const outcome = accept ? { type: 'stack.paired', error: undefined } : { call: 'gap.answer' };
      await expectAfter(call({ type: 'gap.answer', address, accept }), outcome);
      let paired;
      attempt.then((result) => (paired = result));
      await port.until(() => assert.equal(paired, accept));
      if (accept) break;
      await expectAfter(() => port.connection('stack.disconnect', 'link'), { type: 'stack.down' });
    }
    const devices = [{ address, kind: 'phone', paired: true }];
    await port.until(() => assert.ok(holds(port.latest('bluetooth.devices'), { devices })));
  });

  step("the phone's name and services are known", async (port) => {
    const { address, call, expectAfter, outcomeOf } = port;
    const { name } = await expectAfter(call({ type: 'gap.readName', address }), {
      type: 'gap.name',
    });
    const { uuids } = await expectAfter(call({ type: 'gap.readServices', address }), {
      type: 'gap.services',
    });
    assert.equal(name, port.latest('bluetooth.devices').devices[0].name);
    assert.ok(uuids.includes(SERVICES.audioSource));
    assert.equal(await outcomeOf({ type: 'gap.findService', address, uuid: '110A' }), 'done');
    assert.equal(await outcomeOf({ type: 'gap.findService', address, uuid: '1124' }), 'not-found');
  });

  step('the stream connects with SBC, starts, and brings sound', async (port) => {
    await port.open('a2dpSink');
    const check = () => port.connection('stack.check', 'a2dpSink');
    const stream = await port.expectAfter(check, { type: 'stack.stream', started: false });
    assert.equal(decodeCodec(stream.codecType, stream.configuration).codec, 'sbc');

    let heard = 0;
    const input = await port.stack.audioInput(port.address);
    input.on('data', (chunk) => (heard += loudFrames(chunk)));
    await port.expectAfter(port.peer.play, { type: 'stack.stream', started: true });
    await port.until(() => assert.ok(heard > 10_000, `${heard} frames`));
    input.destroy();
  });

  step("keys, volume and settings work the phone's player", async (port) => {
    const { address, call, expectAfter } = port;
    const player = (fields) => ({ type: 'stack.player', address, player: fields });
    const tap = (key) => call({ type: 'avrcp.passThrough', address, key, action: 'tap' });
    await port.open('avrcp');
    await expectAfter(
      () => port.connection('stack.check', 'avrcp'),
      player({ track: { number: 1 } }),
    );

    await port.until(() => {
      const { volume, settings } = port.latest('stack.player').player;
      assert.ok(volume !== undefined && settings.shuffle);
    });

    await expectAfter(tap('next'), player({ track: { number: 2 } }));
    assert.equal(port.peer.trackNumber(), 2);
    await expectAfter(
      call({ type: 'avrcp.setVolume', address, volume: 33 }),
      player({ volume: 33 }),
    );
    const settings = { shuffle: 'all' };
    await expectAfter(call({ type: 'avrcp.setSettings', address, settings }), player({ settings }));
    const equalizer = { type: 'avrcp.setSettings', address, settings: { equalizer: 'on' } };
    assert.equal(await port.outcomeOf(equalizer), 'not-implemented');
  });

  step('a phone that vanishes takes its connections and its sound along', async (port) => {
    const input = await port.stack.audioInput(port.address);
    const down = (profile) => ({
      type: 'stack.down',
      id: `${profile}:${port.address}`,
      reason: 'lost',
    });
    const start = port.events.length;
    input.resume();

    await port.expectAfter(port.peer.vanish, down('link'));

    for (const profile of ['a2dpSink', 'avrcp']) {
      assert.ok(
        port.events.slice(start).some((event) => holds(event, down(profile))),
        profile,
      );
    }
    await port.until(() => assert.ok(input.destroyed));
    await assert.rejects(port.stack.audioInput(port.address), { error: 'not-connected' });
  });

  step('a forgotten phone leaves the list', async ({ address, call, expectAfter }) => {
    const list = { type: 'bluetooth.devices', devices: { length: 0 } };
    await expectAfter(call({ type: 'bluetooth.forget', address }), list);
  });
}

/**
 * The other device is a pair of unpaired headphones: `peer` has `listen`, `heard` and `pause`.
 * Returns the function that adds a step of one side's own.
 */
export function headphonesContract(define: Define, open: () => Promise<StackSide>) {
  const step = story(define, open);

  step('a search finds headphones, and the car pairs with them', async (port) => {
    const { address, call, expectAfter } = port;
    await port.succeeds({ type: 'gap.powerOn' });
    await port.succeeds({ type: 'gap.setPairable', pairable: false });
    await expectAfter(call({ type: 'gap.inquire', limited: false }), {
      type: 'stack.sighted',
      address,
    });
    await port.succeeds({ type: 'gap.stopInquiry' });

    const agreeing = port.stack.events.subscribe(({ type }) => {
      if (type === 'stack.asked') call({ type: 'gap.answer', address, accept: true })();
    });
    const paired = { type: 'stack.paired', address, error: undefined };
    await expectAfter(call({ type: 'gap.authenticate', address }), paired);
    agreeing.unsubscribe();
    const devices = [{ address, kind: 'headphones', paired: true }];
    await port.until(() => assert.ok(holds(port.latest('bluetooth.devices'), { devices })));
  });

  step('the source starts, sends converted sound, and suspends', async (port) => {
    const { address, call, expectAfter } = port;
    const format = { sampleRate: 16_000, bitDepth: 16, channels: 2 };
    await port.open('a2dpSource');
    await port.peer.listen();
    await port.succeeds({ type: 'a2dpSource.setFormat', address, ...format });

    await port.succeeds({ type: 'a2dpSource.start', address });
    await port.until(() => assert.equal(port.latest('stack.stream').started, true));
    port.stack.audioOutput(address).end(tone(16_000));
    await port.until(() => assert.ok(port.peer.heard() > 32_000, `${port.peer.heard()} frames`));

    await expectAfter(call({ type: 'a2dpSource.suspend', address }), { started: false });
    const late = port.stack.audioOutput(address).on('error', () => undefined);
    assert.ok(
      holds(await new Promise((done) => late.write(tone(1), done)), { error: 'invalid-state' }),
    );
  });

  step("their keys reach the car's player", async (port) => {
    const track = { ...NO_TRACK, title: 'Trip.mp4' };
    const player = { status: 'playing', track, position: 0, settings: {} };
    await port.succeeds({ type: 'avrcpTarget.publish', player });
    await port.open('avrcp');

    await port.expectAfter(port.peer.pause, {
      type: 'stack.key',
      address: port.address,
      key: 'pause',
    });
  });

  step('the car disconnects them', async ({ address, connection, expectAfter }) => {
    const down = { type: 'stack.down', id: `link:${address}`, reason: 'local' };
    await expectAfter(() => connection('stack.disconnect', 'link'), down);
  });

  return step;
}
