import { readFileSync } from 'node:fs';

import { expect, test } from '@jest/globals';

import { WifiModule } from '../../../actors/module/wifi-module.js';
import { describeNeeding, shared } from '../../support/needs.js';
import { simulatedHost } from './rig.js';

const page = readFileSync('docs/coverage/wifi-module.md', 'utf8');

test('every member that the coverage page names exists', () => {
  const { module, sim } = simulatedHost();
  const owners = { WifiModule: [module, WifiModule], SimulatedModule: [sim] };
  const members = [...page.matchAll(/`(WifiModule|SimulatedModule)\.([\w.]+)`/g)];
  const missing = members.filter(([, owner, path]) =>
    owners[owner].every((root) => !path.split('.').reduce((part, key) => part?.[key], root)),
  );
  expect(members.length).toBeGreaterThan(60);
  expect(missing.map(([name]) => name)).toEqual([]);
});

describeNeeding(['shared'], 'the coverage page', () => {
  test('has a row for every name in the references', () => {
    const text = ['host-controller-api', 'at-commands']
      .map((name) => readFileSync(shared(`reference/${name}.txt`), 'utf8'))
      .join('\n');
    const names = [...text.matchAll(/bk_[a-z_]+|AT\+[A-Z]+(?![a-z])/g)].map(([name]) => name);
    expect(names.length).toBeGreaterThan(100);
    expect(names.filter((name) => !page.includes(`| \`${name}\``))).toEqual([]);
  });
});
