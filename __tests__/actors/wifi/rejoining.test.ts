import { describe, expect, test } from '@jest/globals';

import { REJOIN_MS } from '../../../actors/wifi/pipeline/stations/departure.js';
import { words } from '../../../protocols/wifi/fields.js';
import { Flag, FrameType, withFlag } from '../../../protocols/wifi/mac-header.js';
import { connected, numbered, replay, STRICT, upTo, wait } from '../../support/wifi-captures.js';

describe('data after a deauthentication', () => {
  function left(from, reason = 3) {
    const { link, start } = connected();
    const end = () => link.management(from, FrameType.deauthentication, words(reason));
    const send = (number, side) => link.data(numbered(number), { from: side });
    return { start: [start, end()], end, send };
  }

  test.each([
    ['ap', 'ap'],
    ['ap', 'station'],
    ['station', 'ap'],
    ['station', 'station'],
  ])('by the %s shows a missed rejoin when the %s sends after a pause', (leaver, sender) => {
    const { start, send } = left(leaver);
    const other = sender === 'ap' ? 'station' : 'ap';
    const script = [start, send(0, sender), wait(REJOIN_MS), send(1, sender), send(2, other)];

    expect(replay(script).numbers).toEqual([1, 2]);
    expect(replay(script).history.at(-1)).toBe('open: data flows again?');
    expect(replay(script, STRICT).numbers).toEqual([]);
  });

  test('is refused while a station that missed it just sends on', () => {
    const { start, send } = left('ap');
    const chatter = upTo(20).map((number) => [wait(REJOIN_MS / 5), send(number, 'station')]);

    expect(replay([start, chatter]).report.dropped).toEqual({ 'not-associated': 20 });
    expect(replay([start, chatter, send(20, 'ap'), send(21, 'station')]).numbers).toEqual([20, 21]);
  });

  test('is refused while the access point rejects it', () => {
    const { start, end, send } = left('ap', 7);
    const tries = upTo(3).map((number) => [wait(5_000), send(number, 'station'), end()]);

    expect(replay([start, tries]).numbers).toEqual([]);
  });
});

describe('a late retry', () => {
  const retry = (frame) => withFlag(frame, Flag.retry);
  const probeResponse = (link) => link.management('ap', FrameType.probeResponse, Buffer.alloc(12));

  test('of an association response whose first copy was missed keeps the keys', () => {
    const { link, start } = connected({});
    const [, association, handshake] = start;
    const script = [
      association.slice(0, 3),
      handshake,
      retry(association[3]),
      link.data(numbered(0)),
    ];

    expect(replay(script).last(2)).toEqual(['repeated-management', 'delivered']);
  });

  test('of a request and its response keeps the keys', () => {
    const { link, start } = connected({});
    const others = [
      probeResponse(link),
      link.management('station', FrameType.action, Buffer.of(8)),
    ];

    expect(replay([start, others, start[1].map(retry), link.data(numbered(0))]).numbers).toEqual([
      0,
    ]);
  });

  test('of a deauthentication does not end the next association', () => {
    const { link, start } = connected();
    const end = link.management('ap', FrameType.deauthentication, words(3));
    const script = [start, end, link.associate(), retry(end), link.data(numbered(0))];

    expect(replay(script).numbers).toEqual([0]);
  });

  test('is no reason to ignore a new association whose response came only as a retry', () => {
    const { link, start } = connected({});
    const old = link.data(numbered(0));
    const again = link.associate();

    expect(replay([start, again.slice(0, 3), retry(again[3]), old]).last(2)).toEqual([
      'management',
      'no-key',
    ]);
  });
});
