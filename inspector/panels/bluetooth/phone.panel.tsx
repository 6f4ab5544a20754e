import type {
  simulatedDeviceMachine,
  simulatedPlayerMachine,
} from '../../../sim/bluetooth/catalogue.js';
import {
  Badge,
  Button,
  Item,
  Meter,
  minutesAndSeconds,
  type Panel,
  Row,
  Slider,
  TextForm,
  Toggle,
  useActor,
  useNow,
} from '../../cockpit/kit.js';
import { MAX_VOLUME } from '../../../protocols/bluetooth/avrcp.js';

function Player() {
  const player = useActor<typeof simulatedPlayerMachine>('world.phonePlayer');
  const now = useNow();
  if (!player) return null;
  const { songs, index, position, reportedAt, status, volume = 0 } = player.context;
  const { title = '', artist, durationMs = 0 } = songs[index] ?? {};
  const elapsed = position + (status === 'playing' ? Math.max(now - reportedAt, 0) : 0);
  const sounding = player.isIn('sounding');
  const act = (type: `player.${'previous' | 'play' | 'pause' | 'next'}`) => () =>
    player.send({ type });

  return (
    <>
      <Item title={title} detail={artist}>
        <Badge>{minutesAndSeconds(elapsed)}</Badge>
      </Item>
      <Meter label="Position" value={elapsed} max={durationMs} />
      <Row layout="centre">
        <Button label="Previous song" icon="previous" iconOnly onClick={act('player.previous')} />
        <Button
          label={sounding ? 'Pause the phone' : 'Play on the phone'}
          icon={sounding ? 'pause' : 'play'}
          iconOnly
          tone="primary"
          onClick={act(sounding ? 'player.pause' : 'player.play')}
        />
        <Button label="Next song" icon="next" iconOnly onClick={act('player.next')} />
      </Row>
      <Slider
        label="Volume"
        value={volume}
        max={MAX_VOLUME}
        onChange={(chosen) => player.send({ type: 'player.setVolume', volume: chosen })}
      />
      <TextForm
        label="A title of your own"
        action="Load"
        onSubmit={(own) =>
          player.send({
            type: 'player.load',
            songs: [{ title: own, durationMs }, ...songs].slice(0, songs.length),
          })
        }
      />
    </>
  );
}

function View() {
  const phone = useActor<typeof simulatedDeviceMachine>('world.phone');
  if (!phone) return null;
  const linked = phone.isIn('linked');
  const inReach = !phone.isIn('away') && !phone.isIn('fading');

  return (
    <>
      <Player />
      <Row layout="spread">
        <Toggle
          label="In reach"
          on={inReach}
          onChange={(on) => phone.send({ type: on ? 'device.return' : 'device.leave' })}
        />
        <Row>
          <Button
            label="Pair"
            disabled={!inReach}
            onClick={() => phone.send({ type: 'device.pair' })}
          />
          <Button
            label={linked ? 'Disconnect' : 'Connect'}
            disabled={!inReach}
            onClick={() => phone.send({ type: linked ? 'device.disconnect' : 'device.connect' })}
          />
        </Row>
      </Row>
    </>
  );
}

export const panel: Panel = { title: 'Phone', order: 30, needs: ['world.phone'], View };
