import { expect, test } from '@jest/globals';

import { VirtualClock } from '../../../../actors/kernel/virtual-clock.js';
import { BusConnection } from '../../../../io/bluetooth/dbus/bus-connection.js';
import { ObjectMirror } from '../../../../io/bluetooth/dbus/object-mirror.js';
import { eventually } from '../../../support/eventually.js';
import { describeNeeding } from '../../../support/needs.js';
import { startPrivateBus } from '../../../support/private-bus.js';
import { scratchFolder } from '../../../support/scratch.js';

describeNeeding(['dbus-daemon'], 'a mirror', () => {
  test('waits for a service that has its name before its objects, and empties when it goes', async () => {
    const clock = new VirtualClock();
    const daemon = await startPrivateBus(scratchFolder());
    const service = new BusConnection(clock, daemon.address);
    const mirror = new ObjectMirror('org.example', '/things');
    const levels = () => mirror.find('org.example.Thing').map(({ properties }) => properties.Level);
    try {
      await service.client.requestName('org.example', 0);
      await mirror.follow(new BusConnection(clock, daemon.address));
      expect(mirror.owner).toBeUndefined();

      const thing = { name: 'org.example.Thing', properties: { Level: 'u' } };
      service.client.exportInterface({ Level: 3 }, '/things/one', thing);
      service.client.exportObjectManager('/things');
      clock.advance(100);
      await eventually(() => expect(levels()).toEqual([3]));

      await service.close();
      await eventually(() => expect(levels()).toEqual([]));
    } finally {
      await daemon.stop();
    }
  });
});
