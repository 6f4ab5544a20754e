import { expect, test } from '@jest/globals';

/**
 * What the speaker's chart counts on, from either side of the port. `start` gives the `port`, its
 * `events`, the means to disturb it, and `until`, which lets time pass until a check holds.
 */
export function speakerPortContract(start) {
  const address = '00:11:22:33:44:55';
  const flow = (flowing: boolean) => ({ type: 'speaker.flow', flowing });

  async function playing() {
    const rig = start();
    const reports = (event) => rig.until(() => expect(rig.events.at(-1)).toMatchObject(event));
    const play = () => rig.port.commands['speaker.start']({ address });
    rig.setStreaming(true);
    play();
    await rig.until(() => expect([rig.isHeard(), rig.events.at(-1)]).toEqual([true, flow(true)]));
    return { ...rig, reports, play };
  }

  test('it says when samples stop and when they flow again', async () => {
    const { setStreaming, reports } = await playing();
    setStreaming(false);
    await reports(flow(false));
    setStreaming(true);
    await reports(flow(true));
  });

  test('a player that hangs is seen to take no samples', async () => {
    const { hangPlayer, reports, isHeard } = await playing();
    hangPlayer();
    await reports(flow(false));
    expect(isHeard()).toBe(false);
  });

  test.each([
    ['busy', /busy/],
    ['unplugged', /No such device/],
  ])(
    'a card that is %s is reported, and a new start plays once it is free',
    async (state, cause) => {
      const { setCard, reports, play, until, isHeard } = await playing();
      setCard(state);
      await reports({ type: 'speaker.failed', detail: expect.stringMatching(cause) });
      setCard('free');
      play();
      await until(() => expect(isHeard()).toBe(true));
    },
  );

  test('a killed player is reported', async () => {
    const { killPlayer, reports } = await playing();
    killPlayer();
    await reports({ type: 'speaker.failed', detail: 'bluealsa-aplay ended with SIGKILL' });
  });

  test('a stop ends the sound, and is no failure', async () => {
    const { port, until, isHeard, events, play } = await playing();
    port.commands['speaker.stop']();
    await until(() => expect(isHeard()).toBe(false));
    play();
    await until(() => expect(isHeard()).toBe(true));
    expect(events.filter(({ type }) => type === 'speaker.failed')).toEqual([]);
  });
}
