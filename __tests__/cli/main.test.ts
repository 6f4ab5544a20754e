import { expect, test } from '@jest/globals';

import { runCli, startCli } from '../support/cli.js';

test('help lists the commands', async () => {
  const { status, stdout } = await runCli(['--help']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/run .*\n\s+ibus /);
});

test.each([
  [['rum'], "unknown command 'rum' (Did you mean run?)"],
  [['run', '--phone', 'nokia'], 'Allowed choices are bluez, sim, none'],
  [['run', '--sim', '--car', 'e46-cd54'], 'did you mean "e46-cd53"?'],
  [['run', '--config', '/dev/null'], 'give --port PATH'],
])('wrong usage %j is one line and status 2', async (words, message) => {
  const { status, stdout, stderr } = await runCli(words);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).toMatch(/^dashbridge: .*\n$/);
});

test('a stop that arrives twice, as through npm, is still clean', async () => {
  const daemon = startCli(['run', '--sim', '--listen', '127.0.0.1:0']);
  await daemon.printed(/http:/);

  daemon.child.kill('SIGINT');

  expect((await daemon.stop('SIGTERM')).status).toBe(0);
});
