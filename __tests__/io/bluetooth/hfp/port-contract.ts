import { expect, test } from '@jest/globals';

/**
 * What the machines count on, from either side of the port. `start` gives an attached `port` with
 * its `events` so far, a `phone` behind BlueALSA, and `until`, which lets time pass until a check holds.
 */
export function hfpPortContract(start) {
  const last = (events, type: string) => events.findLast((event) => event.type === type);

  test('attaching says that the link is adopted, and can be repeated', async () => {
    const { port, events, address, until } = await start();
    port.commands['hfp.attach']({ address });
    const attached = {
      type: 'hfp.attached',
      adopted: true,
      features: ['threeWayCalling', 'inBandRing'],
    };
    await until(() =>
      expect(events.filter(({ type }) => type === attached.type)).toEqual([attached, attached]),
    );
  });

  test('commands reach the phone, and its lines come back as reports, in order', async () => {
    const { port, events, phone, until } = await start();
    port.commands['hfp.write']({ line: 'AT+CLCC' });
    await until(() => expect(phone.commands()).toContain('AT+CLCC'));
    phone.say('RING', '+CLIP: "1",129,,,"Дача"', 'OK');
    await until(() =>
      expect(events.slice(-3)).toEqual([
        { type: 'hfp.ring' },
        { type: 'hfp.caller', number: '1', name: 'Дача' },
        { type: 'hfp.result', outcome: 'ok' },
      ]),
    );
  });

  test('the voice link is reported as the phone opens and closes it', async () => {
    const { events, phone, until } = await start();
    phone.setVoice(true);
    await until(() =>
      expect(last(events, 'hfp.voiceLink')).toEqual({ type: 'hfp.voiceLink', codec: 'cvsd' }),
    );
    phone.setVoice(false);
    await until(() => expect(last(events, 'hfp.voiceLink')).toEqual({ type: 'hfp.voiceLink' }));
  });

  test('sound in the voice link is reported, and ends with the link', async () => {
    const { events, phone, until } = await start();
    phone.setVoice(true);
    await until(() => expect(last(events, 'hfp.voiceActivity')?.audible).toBe(true));
    phone.setVoice(false);
    await until(() => expect(last(events, 'hfp.voiceActivity').audible).toBe(false));
  });

  test.each(['hfp.openVoiceLink', 'hfp.closeVoiceLink'])(
    '%s is refused, with the reason',
    async (type) => {
      const { port, events } = await start();
      port.commands[type]({ type });
      expect(last(events, 'hfp.voiceLinkRefused').reason).toContain(
        'BlueALSA leaves that to the phone',
      );
    },
  );
}
