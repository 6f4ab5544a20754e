import { describe, expect, test } from '@jest/globals';

import { BROADCAST } from '../../../protocols/wifi/address.js';
import { words } from '../../../protocols/wifi/fields.js';
import { Flag, FrameType, withFlag } from '../../../protocols/wifi/mac-header.js';
import {
  captureOf,
  connected,
  cutTo,
  numbered,
  replay,
  replayBytes,
  upTo,
  wait,
} from '../../support/wifi-captures.js';

const [AP, STATION] = ['02:00:00:00:00:01', '02:00:00:00:00:02'];
const FAILED = `Station ${STATION} failed to join ${AP}: `;

const findings = (script, options?) => replay(script, options).report.diagnosis;
const texts = (script, options?) => findings(script, options).map(({ text }) => text);

function scene(security?) {
  const { link, start } = connected(security);
  const clear = { key: null };
  return {
    link,
    start,
    associate: () => link.associate(),
    auth: (from, ...fields) =>
      link.management(from, FrameType.authentication, words(...fields), clear),
    refuse: (status) =>
      link.management('ap', FrameType.associationResponse, words(1, status, 0), clear),
    deauth: (from, reason, options?) =>
      link.management(from, FrameType.deauthentication, words(reason), options),
  };
}

describe('a join', () => {
  test('that works, or that the sniffer saw only the start of before data, is no finding', () => {
    const { link, start } = scene({});
    const [beacon, joining, handshake] = start;

    expect(findings(start)).toEqual([]);
    expect(findings([beacon, joining, handshake.slice(0, 2), link.data(numbered(0))])).toEqual([]);
  });

  test('that is refused has its status in words, once for all its tries and retries', () => {
    const { associate, refuse } = scene();
    const attempt = () => {
      const refusal = refuse(17);
      return [associate().slice(0, 3), refusal, withFlag(refusal, Flag.retry)];
    };

    expect(findings([attempt(), attempt()])).toEqual([
      {
        kind: 'join-failed',
        text: `${FAILED}the access point refused the association with status 17 (the access point has no room for more stations); this happened twice`,
        firstFrame: 1,
        lastFrame: 9,
        status: 17,
      },
    ]);
  });

  test('that works at the second try says so', () => {
    const { link, associate, refuse } = scene();

    expect(texts([refuse(30), associate(), link.data(numbered(0))])).toEqual([
      expect.stringMatching(/status 30 .*; it joined later$/),
    ]);
  });

  test.each([
    [[0, 0, 0], 'message 1 of the handshake went unanswered 3 times'],
    [[0, 1, 0, 1], "message 2 of the handshake went unanswered twice, so the station's passphrase"],
    [[0, 1, 2, 2], 'message 3 of the handshake went unanswered twice'],
  ])('whose handshake goes %j has failed, also from one end alone', (messages, text) => {
    const [beacon, joining, handshake] = scene({}).start;
    const script = [beacon, joining, messages.map((index) => [handshake[index], wait(1000)])];

    for (const options of [{}, { keys: {} }, { station: 0x02_00_00_00_00_02 }]) {
      expect(texts(script, options)).toEqual([expect.stringContaining(FAILED + text)]);
    }
  });

  test.each([80, 150])('is judged the same with a snap length of %d', (snapLength) => {
    const [beacon, joining, handshake] = scene({}).start;
    const cut = (...script) =>
      replayBytes(cutTo(snapLength, captureOf([beacon, joining, script]))).report.diagnosis;

    expect(cut(handshake)).toEqual([]);
    expect(cut(handshake.slice(0, 2), handshake.slice(0, 2))).toMatchObject([
      { text: expect.stringContaining('message 2 of the handshake went unanswered twice') },
    ]);
  });

  test('with one answer missing is undecided, unless a deauthentication follows at once', () => {
    const { start, deauth } = scene({});
    const script = [start[1], start[2].slice(0, 2)];
    const kinds = (...more) => findings([script, more]).map(({ kind }) => kind);

    expect(kinds()).toEqual(['undecided']);
    expect(kinds(wait(60_000), deauth('ap', 4))).toEqual(['disconnection', 'undecided']);
    expect(findings([script, deauth('ap', 15)])).toMatchObject([
      { kind: 'join-failed', reason: 15, text: expect.stringContaining('handshake timed out') },
    ]);
  });

  test('is undecided too if one request has no answer in the capture before the next try', () => {
    const { associate } = scene();

    expect(findings([associate().slice(0, 3), associate()])).toMatchObject([{ kind: 'undecided' }]);
  });

  test('has not failed if a protected frame ends it', () => {
    const { start, deauth } = scene({ managementProtection: 'required' });
    const script = [start[1], start[2].slice(0, 3), deauth('station', 3)];

    expect(findings(script, { keys: {} })).toMatchObject([{ kind: 'disconnection' }]);
  });

  test('by SAE fails at an unanswered confirm, and not at a request for a token', () => {
    const { auth } = scene();
    const commits = () => [auth('station', 3, 1, 126), auth('ap', 3, 1, 126)];
    const token = [auth('station', 3, 1, 0), auth('ap', 3, 1, 76)];

    expect(texts([token, commits(), auth('station', 3, 2, 0), auth('ap', 3, 2, 0)])).toEqual([]);
    expect(texts([commits(), auth('station', 3, 2, 0), auth('station', 3, 2, 0)])).toEqual([
      `${FAILED}its SAE confirm went unanswered twice, so the password is probably wrong`,
    ]);
  });

  test.each([
    ['PEAP', 25, [expect.stringContaining('EAP failure')]],
    ['Wi-Fi Protected Setup, which always ends so,', 254, []],
  ])('by %s with an EAP failure', (_, method, expected) => {
    const { link, associate } = scene();
    const eap = (...bytes) => link.eapol('ap', Buffer.of(2, 0, 0, bytes.length, ...bytes));

    expect(texts([associate(), eap(1, 1, 0, 5, method), eap(4, 2, 0, 4)])).toEqual(expected);
  });
});

describe('a disconnection', () => {
  test('says who ended it and why, and a flood is one finding', () => {
    const { start, deauth } = scene();
    const flood = upTo(50).map(() => deauth('ap', 7, { to: BROADCAST }));

    expect(texts([start, deauth('station', 3), flood, deauth('ap', 900)])).toEqual([
      `Station ${STATION} deauthenticated from ${AP} with reason 3 (the sender is leaving)`,
      `Access point ${AP} deauthenticated all its stations with reason 7 (a frame came from a station that is not associated); this happened 50 times`,
      `Access point ${AP} deauthenticated ${STATION} with reason 900 (rare or vendor-specific)`,
    ]);
  });

  test('on a protected link needs the key to be read, and is ignored in the clear', () => {
    const { start, deauth } = scene({ managementProtection: 'required' });
    const sealed = [start, deauth('ap', 4)];

    expect(findings(sealed)[0].reason).toBe(4);
    expect(texts(sealed, { keys: {} })[0]).toMatch(/for a reason that cannot be read$/);
    expect(texts([start, deauth('ap', 4, { key: null })])[0]).toMatch(/so it was ignored$/);
  });
});

test('findings come worst first, and data is counted apart from management', () => {
  const { link, start, deauth, refuse } = scene();
  const data = upTo(12).map((number) => link.data(numbered(number)));
  const goodbye = deauth('ap', 4);
  const { diagnosis, links, ...totals } = replay([
    start,
    link.agree(),
    [data[0], data.slice(2, 5), link.blockAck(upTo(5))],
    [data.slice(5), link.blockAck(upTo(12).toSpliced(5, 1)), withFlag(data[5], Flag.retry)],
    [goodbye, withFlag(goodbye, Flag.retry), refuse(1)],
  ]).report;

  expect(diagnosis.map(({ kind }) => kind)).toEqual([
    'join-failed',
    'disconnection',
    'stall',
    'retries',
    'sniffer-loss',
  ]);
  const counts = {
    data: { frames: 12, retries: 1, dropped: { 'not-received': 1 } },
    management: { retries: 1, dropped: { 'repeated-management': 1 } },
  };
  expect(totals).toMatchObject(counts);
  expect(links.find(({ receiver }) => receiver === STATION)).toMatchObject({
    ...counts,
    dropped: { 'not-received': 1, 'repeated-management': 1 },
    stalls: [{ awaited: 5, frames: 6, firstFrame: 14, lastFrame: 19, confirmed: true }],
  });
});

test("a warning names cause and remedy once most of a link's frames share a drop reason", () => {
  const { link, start } = connected({});
  const good = upTo(5).map((number) => link.data(numbered(number)));
  const clear = (count) => upTo(count).map((number) => link.data(numbered(number), { key: null }));
  const warnings = (count) => replay([start, good, clear(count)]).report.warnings;

  expect(warnings(7)).toEqual([]);
  expect(warnings(8)).toEqual([
    expect.stringMatching(/^8 of 15 data frames .* unprotected .*driver decrypts.*; capture with/),
  ]);
});
