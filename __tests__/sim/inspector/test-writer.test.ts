import { expect, test } from '@jest/globals';
import fc from 'fast-check';

import { Secret } from '../../../protocols/kernel/secret.js';
import { startTour } from '../../../sim/car/demo.js';
import { Journal } from '../../../sim/inspector/journal.js';
import { literal } from '../../../sim/inspector/literal.js';
import { writeTest } from '../../../sim/inspector/test-writer.js';
import { simulatedBridge } from '../../../sim/simulated-bridge.js';

function cockpit(options) {
  const simulation = simulatedBridge(options);
  const journal = new Journal(simulation);
  const click = (system, target, event, wait = 2_000) => {
    simulation[system].apply({ kind: 'event', event, target, source: 'inspector' });
    simulation.clock.advance(wait);
  };
  return { simulation, click, save: () => writeTest(journal, simulation.config) };
}

/** Runs a saved test's body here, with what it imports. */
function run(source) {
  const body = source.replace(/^import .*$/gm, '');
  const runAtOnce = (_name, story) => story();
  const names = ['test', 'expect', 'simulatedBridge', 'Secret'];
  new Function(...names, body)(runAtOnce, expect, simulatedBridge, Secret);
}

test("the driver's actions and the user's become a test that passes, and that can fail", async () => {
  const { simulation, click, save } = cockpit({ config: { settings: { scroll_titles: 'once' } } });
  startTour(simulation);
  simulation.clock.advance(6_000);
  click('world', 'simWheel', { type: 'sim.wheel', key: 'next' });
  click('world', 'gateway', { type: 'sim.call.ring', name: "O'Neil'); throw 1; //\n" });
  click('bridge', undefined, { type: 'settings.change', changes: { autoplay: false } }, 0);
  const source = await save();

  expect(source).toContain("config: { settings: { scroll_titles: 'once' } }");
  expect(source).toContain("  car.ignition('on');\n  clock.advance(2_000);\n");
  expect(source).toContain(
    "  car.wheel.tap('next');\n  clock.advance(2_000);\n  expect(phone.player.title).toBe('Second Song');",
  );
  expect(source).toMatch(/phone\.calls\.ring.*\n.*\n {2}expect\(bridge\.actor\('call'\)/);
  run(source);
  expect(() => run(source.replace("car.wheel.tap('next');", ''))).toThrow('Second Song');
});

test('what went otherwise in the cockpit is not asserted', async () => {
  const { simulation, click, save } = cockpit();
  click('world', 'simCluster', { type: 'sim.turnKey', position: 'on' });
  click('world', 'simRadio', { type: 'sim.select', source: 'changer' });
  simulation.phone.player.next();
  click('world', 'simWheel', { type: 'sim.wheel', key: 'next' });
  const source = await save();
  expect(source).not.toContain('phone.player.title');
  run(source);
});

test('a password is left out, and the parts that were used are started', async () => {
  const { simulation, click, save } = cockpit();
  void simulation.module;
  const password = new Secret('hunter2-hunter2');
  click(
    'bridge',
    'module.link',
    {
      type: 'module.request',
      request: { id: 'cockpit', call: { name: 'STASTART', ssid: 'Garage', password } },
    },
    500,
  );
  const source = await save();
  expect(source).not.toContain('hunter2');
  expect(source).toMatch(/import \{ Secret \}[^]*void simulation\.module[^]*new Secret\(/);
  run(source);
});

test('any data is written as source that means the same', () => {
  const text = fc.string({ unit: 'binary-ascii' });
  fc.assert(
    fc.property(fc.dictionary(text, fc.oneof(text, fc.integer(), fc.array(text))), (value) => {
      const read = new Function(`return ${literal(value)}`)();
      expect(JSON.stringify(read)).toBe(JSON.stringify(value));
    }),
  );
});
