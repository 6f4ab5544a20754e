import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterEach, expect, test } from '@jest/globals';

import { openPseudoTerminal } from '../../../scripts/pseudo-terminal.js';
import { startCli } from '../../support/cli.js';
import { eventually } from '../../support/eventually.js';
import { fakeCallRig } from '../../support/fake-call.js';
import { describeNeeding } from '../../support/needs.js';
import { childrenOf } from '../../support/processes.js';
import { scratchFolder } from '../../support/scratch.js';

describeNeeding(['dbus-daemon', 'aplay', 'arecord'], 'the daemon with BlueALSA 4.3', () => {
  let rig, cable;
  afterEach(async () => {
    await rig.stop();
    cable.close();
  });

  test.each([true, false])(
    'keeps the microphone from a bare link, and opens it for a call (echo_cancellation = %s)',
    async (cancelsEcho) => {
      const folder = scratchFolder();
      const config = join(folder, 'config.toml');
      rig = await fakeCallRig(folder, () => 1_000);
      cable = openPseudoTerminal();
      writeFileSync(config, rig.config + (cancelsEcho ? '' : 'echo_cancellation = false\n'));
      const flags = ['--port', cable.path, '--listen', 'off', '--log-level', 'debug'];
      const daemon = startCli(['run', '--config', config, ...flags], { env: rig.env });
      const running = () =>
        ['aplay', 'arecord'].filter((name) => childrenOf(daemon.child.pid, name).length > 0);
      let sentBytes = 0;
      rig.bluealsa.sent.subscribe(({ length }) => (sentBytes += length));

      // A phone may answer BlueALSA's AT+BCC with a voice link that it keeps.
      rig.act({ type: 'sim.call.bareLink', state: 'audible' });
      await eventually(() => expect(running()).toEqual(['aplay']));
      expect([rig.bluealsa.sinkOpenings, daemon.output.stderr]).toEqual([
        0,
        expect.not.stringContaining("call's echo"),
      ]);

      rig.act({ type: 'sim.call.dial', number: '01632960002' });
      await eventually(() => expect(sentBytes).toBeGreaterThan(32_000));
      if (cancelsEcho) await daemon.printed(/echo is being removed/);
      rig.act({ type: 'sim.call.hangUp' });
      await eventually(() =>
        expect([running().includes('arecord'), rig.bluealsa.isOpen('sink')]).toEqual([
          false,
          false,
        ]),
      );

      const { status, stderr } = await daemon.stop();
      expect([status, /echo is being removed/.test(stderr)]).toEqual([0, cancelsEcho]);
    },
  );
});
