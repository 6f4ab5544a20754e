import { describe, expect, test } from '@jest/globals';
import { createMachine } from 'xstate';

import * as machines from '../../api/machines.js';
import { driveMachine, events } from '../../api/testing.js';

const typesOf = (emitted) => emitted.map(({ type }) => type);

test.each(Object.keys(machines).filter((name) => name.endsWith('Machine')))(
  '%s starts with no input given',
  (name) => expect(driveMachine(machines[name]).state).toBeTruthy(),
);

describe('the builders make what each machine waits for', () => {
  test('the A2DP source', () => {
    const source = driveMachine(machines.a2dpSourceMachine);
    const { address } = source.context;

    source.send(events.connected('a2dpSource'), { type: 'a2dpSource.start', address });
    expect(source.state).toEqual({ connected: 'starting' });
    source.send(events.stream('a2dpSource'));
    expect(source.state).toEqual({ connected: 'started' });
    source.send(events.disconnected('a2dpSource'));
    expect(source.state).toBe('gone');
  });

  test('the AVRCP target', () => {
    const target = driveMachine(machines.avrcpTargetMachine);
    target.send(events.connected('avrcp'));

    expect(target.send(events.key('next'))).toMatchObject([
      { type: 'avrcpTarget.key', key: 'next' },
    ]);
  });

  test("hands-free's link and its sound", () => {
    const link = driveMachine(machines.hfpConnectionMachine);
    link.send(events.handsFreeLinked());
    for (const kind of [
      'exchangeFeatures',
      'listIndicators',
      'readIndicators',
      'reportIndicators',
    ]) {
      expect(link.emitted.at(-1)).toEqual({ type: 'hfp.send', command: { kind } });
      link.send(events.answered(kind));
    }
    expect(link.state).toBe('serviceLevel');

    const audio = driveMachine(machines.hfpAudioMachine);
    audio.send(events.serviceLevel(['codecNegotiation']), { type: 'hfp.connectAudio' });
    expect(audio.state).toEqual({ connecting: 'asking' });
  });

  test('the station', () => {
    const station = driveMachine(machines.wifiStationMachine);

    station.send(events.associated({ secured: true }));
    expect(station.matches('port.controlled')).toBe(true);
    station.send(events.authorised());
    expect(station.state).toEqual({ port: 'open', power: 'awake' });
  });

  test('both ends of BlockAck', () => {
    const recipient = driveMachine(machines.blockAckRecipientMachine, { input: { tid: 5 } });
    recipient.send(events.addBlockAck({ start: 7 }), events.blockAckAnswered({ size: 32 }));
    expect(recipient.matches('active.terms.agreed')).toBe(true);
    expect(recipient.context).toMatchObject({ tid: 5, size: 32 });

    const originator = driveMachine(machines.blockAckOriginatorMachine);
    originator.send({ type: 'agreement.wanted' }, events.blockAckResponse());
    expect(originator.state).toBe('active');
  });

  test('the video engine', () => {
    const engine = driveMachine(machines.videoEngineMachine);
    engine.send({ type: 'video.open' }, { type: 'video.playFile', path: 'a.mp4' });

    expect(typesOf(engine.send(events.videoLoaded()))).toContain('video.started');
  });

  test('the transceiver', () => {
    const transceiver = driveMachine(machines.transceiverMachine);
    const ping = machines.sendMessage({ type: 'ping', src: 0x18, dst: 0x68 }, { tag: 'mine' });
    transceiver.send(events.busAwake(), ping);
    transceiver.clock.advance(20);
    expect(transceiver.matches('sender.on.writing')).toBe(true);

    expect(transceiver.send(events.frameHeard(ping.frame))).toContainEqual({
      type: 'ibus.outcome',
      tag: 'mine',
      outcome: 'sent',
    });
    expect(typesOf(transceiver.send(events.frameHeard('68 18 01')))).toContain('ibus.ping');
  });
});

test('a wrong event, a late one and a crash are thrown', () => {
  const sink = driveMachine(machines.a2dpSinkMachine);
  expect(() => sink.send({ type: 'connected' })).toThrow('a2dpSink does not take "connected"');
  expect(() => sink.send({ type: 'a2dpSink.getDelay' })).toThrow('address is missing');
  sink.clock.advance(0);
  expect(() => sink.send(events.connected('a2dpSink'))).toThrow('has reached its final state');

  const actions = () => JSON.parse('{');
  const fuse = driveMachine(createMachine({ id: 'fuse', after: { 10: { actions } } }));
  expect(() => fuse.clock.advance(10)).toThrow('fuse crashed');
});

test("a wait that fails shows the machine's transitions", () => {
  const { send, clock } = driveMachine(machines.blockAckOriginatorMachine);
  send({ type: 'agreement.wanted' });

  expect(() => clock.advanceUntil({ actor: 'blockAckOriginator', state: 'active' })).toThrow(
    '1500.0 ms  blockAckOriginator: requesting -> pacing (after responseWait)',
  );
});

test('the call and timer machines do what the guide says', () => {
  const call = driveMachine(machines.callMachine);
  call.send(events.calls(), events.calls({ status: 'incoming', number: '1' }));
  expect(call.send({ type: 'call.answer' })).toEqual([
    { type: 'hfp.send', command: { kind: 'answer' } },
  ]);
  call.send(events.calls({ status: 'active' }));
  expect(call.state).toBe('active');

  const timer = driveMachine(machines.timerMachine);
  timer.send({ type: 'timer.scheduled', deadline: 5 }, { type: 'timer.rang' });
  expect(timer.state).toBe('firing');
});
