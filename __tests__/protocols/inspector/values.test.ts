import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { describeChart } from '../../../actors/inspector/pipeline/describe-chart.js';
import { parseAddress } from '../../../protocols/inspector/listen-address.js';
import { toMermaid } from '../../../protocols/inspector/mermaid.js';
import {
  fromTaggedJson,
  toDisplayJson,
  toExactJson,
} from '../../../protocols/inspector/tagged-json.js';
import { supervisorMachine } from '../../../machines/kernel/supervisor.js';
import { lampMachine } from '../../support/inspector.js';

test('any plain data comes back from exact JSON, whatever its keys', () => {
  const key = fc.oneof(fc.string(), fc.constantFrom('$bytes', '$$secret', '$undefined'));
  const number = fc.double().filter((value) => !Object.is(value, -0));
  const values = [
    fc.string(),
    number,
    fc.uint8Array(),
    fc.bigInt(),
    fc.constantFrom(undefined, null),
  ];
  fc.assert(
    fc.property(fc.anything({ key, values }), (value) => {
      expect(fromTaggedJson(JSON.parse(JSON.stringify(toExactJson(value))))).toEqual(value);
    }),
  );
});

test("a user's context with a cycle, a function or an instance can still be shown", () => {
  const context = { act: () => 1, stop: new AbortController() };
  context.self = context;
  expect(toDisplayJson(context)).toEqual({
    act: '[function]',
    stop: '[AbortController]',
    self: '[too deep]',
  });
});

test('a web of cycles, an endless generator and a getter that throws are shown in short', () => {
  const web = Array.from({ length: 60 }, () => ({}));
  for (const node of web) node.links = [...web];
  const shared = { volts: 12 };
  const shown = toDisplayJson({
    web,
    endless: (function* () {
      for (;;) yield 1;
    })(),
    faulty: {
      get reading() {
        throw new Error('unplugged');
      },
    },
    twice: [shared, shared],
  });
  expect(JSON.stringify(shown).length).toBeLessThan(200_000);
  expect(shown).toMatchObject({ faulty: '[unreadable]', twice: [shared, shared] });
});

test.each([
  ['0.0.0.0:80', '0.0.0.0', 80],
  ['[::1]:8731', '::1', 8731],
  ['9000', '127.0.0.1', 9000],
  [':9000', '127.0.0.1', 9000],
])('%s is an address', (text, host, port) => expect(parseAddress(text)).toEqual({ host, port }));

test.each(['', 'localhost', 'host:99999', 'http://host:80'])('"%s" is none', (text) => {
  expect(() => parseAddress(text)).toThrow('give HOST:PORT');
});

test('Mermaid gets regions, guards, delays and final states', () => {
  const lamp = toMermaid(describeChart(lampMachine));
  expect(lamp).toContain('_light_off --> _light_on : lamp.on [hasPower]');
  expect(lamp).toContain('_light_on --> _light_off : lamp.off<br>after burnOut (2 s)');
  expect(lamp).toMatch(/\[\*\] --> _light_off\s+\}\s+--\s+state "shade" as _shade \{/);
  expect(toMermaid(describeChart(supervisorMachine))).toContain('_recovered --> [*]');
});
