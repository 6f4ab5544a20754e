import { useEffect, useState } from 'preact/hooks';

import type { Hit, ReplayPosition, Seek } from '../../protocols/inspector/feed.js';
import { Button, Choice } from '../cockpit/controls.js';
import { generation, session } from '../state/daemon.js';
import { complain, post } from '../state/requests.js';
import { Store, useSelected, useStore } from '../state/store.js';
import { clockText } from '../timeline/clock-text.js';
import { BreakpointsButton, HitNote } from './breakpoints.js';
import './transport.css';

const FRAME_MS = 50;
const SPEEDS = [1, 10, 100].map((speed) => [speed, `${speed}×`] as const);

const playing = new Store(false);
const setPlaying = (isOn: boolean): void => playing.set(isOn);
let wanted: Seek | undefined;
let isSeeking = false;

/** While one seek is under way, only the latest of those asked for meanwhile is kept. */
async function seek(target: Seek): Promise<void> {
  wanted = target;
  if (isSeeking) return;
  isSeeking = true;
  while (wanted) {
    const next = wanted;
    wanted = undefined;
    const answer = await post<{ hit?: Hit }>('api/replay', next).catch(complain);
    if (!answer?.hit) continue;
    setPlaying(false);
    break;
  }
  wanted = undefined;
  isSeeking = false;
}

/** Its steps go from one change of the chosen actor to the next. */
export function ReplayBar({ actor }: { actor: string | undefined }) {
  const replay = useSelected(session, (current) => current?.replay);
  return replay ? <Scrubber replay={replay} actor={actor} /> : null;
}

function Scrubber({ replay, actor }: { replay: ReplayPosition; actor: string | undefined }) {
  const { time, startTime, endTime, position, length } = replay;
  const isPlaying = useStore(playing);
  const [speed, setSpeed] = useState(1);
  const [dragged, setDragged] = useState<number>();
  const isAtEnd = position === length && time >= endTime;

  // Going to where it already is fills the timeline with what led up to that.
  useEffect(() => void seek({ time, again: true }), [useStore(generation)]);
  useEffect(() => {
    if (!isPlaying) return;
    const [from, since] = [isAtEnd ? startTime : time, performance.now()];
    if (isAtEnd) void seek({ time: startTime });
    const timer = setInterval(() => {
      const next = from + (performance.now() - since) * speed;
      if (!playing.value) return;
      void seek({ play: next });
      if (next >= endTime) setPlaying(false);
    }, FRAME_MS);
    return () => clearInterval(timer);
  }, [isPlaying, speed]);

  const go = (target: Seek): void => {
    setPlaying(false);
    void seek(target);
  };
  return (
    <section class="transport" aria-label="Replay">
      <Button
        label={`Previous change of ${actor ?? 'state'}`}
        icon="previous"
        iconOnly
        disabled={position === 0}
        onClick={() => go({ change: 'previous', actor })}
      />
      <Button
        label={isPlaying ? 'Pause the replay' : 'Play the replay'}
        icon={isPlaying ? 'pause' : 'play'}
        iconOnly
        tone="primary"
        onClick={() => setPlaying(!isPlaying)}
      />
      <Button
        label={`Next change of ${actor ?? 'state'}`}
        icon="next"
        iconOnly
        disabled={isAtEnd}
        onClick={() => go({ change: 'next', actor })}
      />
      <Button
        label="Step one turn"
        icon="step"
        iconOnly
        disabled={isAtEnd}
        onClick={() => go({ step: true })}
      />
      <BreakpointsButton actor={actor} />
      <HitNote />
      <input
        type="range"
        style={{ '--share': ((dragged ?? time) - startTime) / (endTime - startTime || 1) }}
        aria-label="Time"
        aria-valuetext={clockText(time)}
        min={Math.floor(startTime)}
        max={Math.ceil(endTime)}
        step="any"
        value={dragged ?? time}
        onInput={({ currentTarget: { valueAsNumber } }) => {
          setDragged(valueAsNumber);
          go({ time: valueAsNumber });
        }}
        onChange={() => setDragged(undefined)}
      />
      <code>
        {clockText(time)} <span>/ {clockText(endTime)}</span>
      </code>
      <Choice label="Speed" value={speed} options={SPEEDS} onChange={setSpeed} />
    </section>
  );
}
