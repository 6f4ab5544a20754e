import { useEffect, useState } from 'preact/hooks';

import type { videoEngineMachine } from '../../../machines/video/catalogue.js';
import { useActor } from '../../cockpit/kit.js';

/** The address of the video's picture. It asks for one when the moment changes, but never for two at once. */
export function usePicture(): string | undefined {
  const engine = useActor<typeof videoEngineMachine>('videoEngine');
  const { path, positionMs = 0, settings } = engine?.context ?? {};
  const isShowing = engine?.isIn('open.active.output.loaded') && !settings?.blanked;
  const moment = isShowing ? `${positionMs} ${path ?? ''}` : undefined;
  const [shot, setShot] = useState<{ moment: string; url: string | undefined }>();
  const [isAsking, setAsking] = useState(false);
  useEffect(() => {
    if (moment === undefined || moment === shot?.moment || isAsking) return;
    setAsking(true);
    const url = `api/video/picture?at=${encodeURIComponent(moment)}`;
    const image = Object.assign(new Image(), { src: url });
    void image
      .decode()
      .then(
        () => setShot({ moment, url }),
        () => setShot({ moment, url: undefined }),
      )
      .finally(() => setAsking(false));
  }, [moment, shot, isAsking]);
  return moment === undefined ? undefined : shot?.url;
}
