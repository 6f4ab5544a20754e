import type {
  videoEngineMachine,
  videoMenuMachine,
  videoSessionMachine,
} from '../../../machines/video/catalogue.js';
import type { VideoKey } from '../../../machines/video/events.js';
import { titleOf } from '../../../protocols/video/file-names.js';
import { formatPlayTime } from '../../../protocols/video/play-time.js';
import { Badge, Button, Hint, Item, Meter, type Panel, Row, useActor } from '../../cockpit/kit.js';
import { usePicture } from './use-picture.js';
import './video.css';

const LISTED_FILES = 50;

function View() {
  const engine = useActor<typeof videoEngineMachine>('videoEngine');
  const menu = useActor<typeof videoMenuMachine>('videoMenu');
  const session = useActor<typeof videoSessionMachine>('videoSession');
  const { path, positionMs = 0, info, settings, status } = engine?.context ?? {};
  const picture = usePicture();
  if (!engine || !menu || !session) return null;

  const isActive = engine.isIn('open.active');
  const key = (name: VideoKey) => ({
    iconOnly: true,
    onClick: () => session.send({ type: 'video.key', key: name }),
  });
  const { paths, complaint } = menu.context;
  const durationMs = info?.durationMs ?? 0;
  const noPicture = !isActive ? 'No video' : settings?.blanked ? 'No picture while moving' : '';
  return (
    <>
      <div class="video-screen">
        {picture ? <img src={picture} alt="The video’s picture" /> : noPicture}
      </div>
      {isActive && (
        <>
          <Item
            title={titleOf(path ?? '')}
            detail={`${formatPlayTime(positionMs)} of ${formatPlayTime(durationMs)}`}
          >
            <Badge tone={status === 'playing' ? 'good' : 'warn'}>{status}</Badge>
          </Item>
          <Meter label="Position" value={positionMs} max={durationMs} />
          <Row layout="centre">
            <Button label="Previous video" icon="previous" {...key('previous')} />
            <Button label="Back 10 s" icon="rewind" {...key('back')} />
            {status === 'playing' ? (
              <Button label="Pause video" icon="pause" {...key('pause')} />
            ) : (
              <Button label="Play video" icon="play" {...key('play')} />
            )}
            <Button label="Forward 10 s" icon="forward" {...key('forward')} />
            <Button label="Next video" icon="next" {...key('next')} />
            <Button label="Stop video" icon="stop" {...key('stop')} />
          </Row>
        </>
      )}
      {!isActive && paths.length > 0 && (
        <div class="video-files">
          {paths.slice(0, LISTED_FILES).map((file, index) => (
            <Item title={titleOf(file)}>
              <Button
                label={`Watch ${titleOf(file)}`}
                icon="play"
                iconOnly
                onClick={() => menu.send({ type: 'menu.chosen', page: 'video', index })}
              />
            </Item>
          ))}
        </div>
      )}
      {menu.isIn('hidden') ? (
        <Hint>Videos need the ignition on, and a car with a board monitor: --car e39-mk4.</Hint>
      ) : (
        paths.length === 0 && <Hint>{complaint ?? 'The folder holds no videos.'}</Hint>
      )}
    </>
  );
}

export const panel: Panel = { title: 'Video', order: 70, needs: ['videoEngine'], View };
