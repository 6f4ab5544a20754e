import { Flag, withFlag } from '../../protocols/wifi/mac-header.js';
import { connected, numbered, replay, upTo } from './wifi-captures.js';

export const range = (first, last) => upTo(last - first + 1).map((offset) => first + offset);
export const without = (numbers, ...gone) => numbers.filter((number) => !gone.includes(number));

/** A protected link with an agreement, whose sender has made each frame once, in order. */
export function agreed(terms = {}, from = 'ap') {
  const { link, start } = connected({});
  const frames = upTo(300).map((number) => link.data(numbered(number), { from }));
  const request = { tid: 0, size: 64, token: 1, inactivityMs: 0 };
  const uplink = [
    link.action('station', { action: 'request', start: 0, ...request }),
    link.action('ap', { action: 'response', status: 0, ...request }),
  ];
  return {
    link,
    opening: start,
    start: [start, from === 'ap' ? link.agree(terms) : uplink],
    send: (...numbers) => numbers.flat().map((number) => frames[number]),
    resend: (...numbers) => numbers.flat().map((number) => withFlag(frames[number], Flag.retry)),
    answer: (received, first = 0) => link.blockAck(received, { start: first }),
  };
}

export function story(script, options?) {
  const result = replay(script, options);
  const link = result.report.links.toSorted((a, b) => b.dataFrames - a.dataFrames)[0];
  const data = result.fates.filter(({ tid }) => tid === 0);
  return {
    ...result,
    missed: link.missedBySniffer,
    kinds: result.report.diagnosis.map(({ kind }) => kind).filter((kind) => kind !== 'retries'),
    /** As `4 filled 20`, with a question mark if the capture cannot decide. */
    holds: data.flatMap(({ sequence, held, undecided }) =>
      held
        ? `${sequence} ${held.releasedBy} ${Math.floor(held.milliseconds)}${undecided ? '?' : ''}`
        : [],
    ),
    drops: data.flatMap(({ sequence, reason }) => (reason ? `${sequence} ${reason}` : [])),
  };
}
