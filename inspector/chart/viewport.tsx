import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

import { Button } from '../cockpit/controls.js';
import { useSize } from '../shell/use-size.js';
import { type Camera, fittedCamera, legibleCamera, SCALE } from './camera.js';
import type { Rect, Size } from './measure.js';

const KEY_PAN = 60;
/** A pointer that moves less than this is clicking. */
const DRAG_PX = 4;

interface Props {
  content: Size;
  /** When it changes, the view starts afresh. It is the content, unless given. */
  subject?: unknown;
  /** What must be in view at first, if the whole is too large to read. */
  focus: Rect | undefined;
  /** The smallest scale at which it still opens whole. */
  leastWhole?: number;
  label: string;
  children: ComponentChildren;
}

/** Pans and zooms a drawing by mouse, touch and keyboard. It stays legible until the user moves it. */
export function Viewport({
  content,
  subject = content,
  focus,
  leastWhole,
  label,
  children,
}: Props) {
  const [frame, room] = useSize<HTMLDivElement>();
  const pointers = useRef(new Map<number, { x: number; y: number }>()).current;

  const [moved, setMoved] = useState<Camera>();
  const opening = legibleCamera(content, room, focus, leastWhole);
  const { x, y, scale } = moved ?? opening;

  useLayoutEffect(() => setMoved(undefined), [subject]);

  const move = (change: (camera: Camera) => Camera): void =>
    setMoved((camera) => change(camera ?? opening));
  /** Shows the whole, or goes back to the first view if it already does. */
  const fit = (): void => {
    const whole = fittedCamera(content, room);
    setMoved(whole.scale === scale && whole.x === x && whole.y === y ? undefined : whole);
  };
  const pan = (right: number, down: number): void =>
    move((camera) => ({ ...camera, x: camera.x + right, y: camera.y + down }));
  const zoom = (factor: number, about = { x: room.width / 2, y: room.height / 2 }): void =>
    move((camera) => {
      const next = Math.min(Math.max(camera.scale * factor, SCALE.least), SCALE.most);
      const by = next / camera.scale;
      return {
        x: about.x - (about.x - camera.x) * by,
        y: about.y - (about.y - camera.y) * by,
        scale: next,
      };
    });
  const pointOf = ({ clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>) => {
    const { left = 0, top = 0 } = frame.current?.getBoundingClientRect() ?? {};
    return { x: clientX - left, y: clientY - top };
  };

  const drag = (event: PointerEvent & { currentTarget: Element }): void => {
    const [from, to] = [pointers.get(event.pointerId), pointOf(event)];
    if (!from || event.buttons === 0) return;
    // A captured pointer clicks nothing, so it is captured only once it has moved.
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) {
      if (Math.hypot(to.x - from.x, to.y - from.y) < DRAG_PX) return;
      event.currentTarget.setPointerCapture(event.pointerId);
    }
    const other = [...pointers.values()].find((point) => point !== from);
    pointers.set(event.pointerId, to);
    if (!other) return pan(to.x - from.x, to.y - from.y);
    const gap = (point: typeof to): number => Math.hypot(point.x - other.x, point.y - other.y) || 1;
    zoom(gap(to) / gap(from), other);
  };
  const bringIntoView = ({ target }: FocusEvent): void => {
    if (!(target instanceof SVGAElement) || !target.matches(':focus-visible')) return;
    const { left, top, width, height } = target.getBoundingClientRect();
    const middle = pointOf({ clientX: left + width / 2, clientY: top + height / 2 });
    const isIn = middle.x > 0 && middle.x < room.width && middle.y > 0 && middle.y < room.height;
    if (!isIn) pan(room.width / 2 - middle.x, room.height / 2 - middle.y);
  };
  const keys: Record<string, (() => void) | undefined> = {
    ArrowLeft: () => pan(KEY_PAN, 0),
    ArrowRight: () => pan(-KEY_PAN, 0),
    ArrowUp: () => pan(0, KEY_PAN),
    ArrowDown: () => pan(0, -KEY_PAN),
    '+': () => zoom(SCALE.step),
    '=': () => zoom(SCALE.step),
    '-': () => zoom(1 / SCALE.step),
    '0': fit,
  };

  return (
    <div class="viewport" ref={frame}>
      <svg
        class="chart"
        role="group"
        aria-label={label}
        tabindex={0}
        onPointerDown={(event) => {
          if (event.isPrimary) pointers.clear();
          pointers.set(event.pointerId, pointOf(event));
        }}
        onPointerMove={drag}
        onPointerUp={({ pointerId }) => pointers.delete(pointerId)}
        onPointerCancel={({ pointerId }) => pointers.delete(pointerId)}
        onDragStart={(event) => event.preventDefault()}
        onFocusIn={bringIntoView}
        onWheel={(event) => {
          event.preventDefault();
          // A trackpad's pinch arrives as a wheel with Ctrl, in much smaller steps.
          zoom(Math.exp(-event.deltaY / (event.ctrlKey ? 100 : 500)), pointOf(event));
        }}
        onKeyDown={(event) => {
          const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
          if (act) event.preventDefault();
          act?.();
        }}
      >
        <g transform={`translate(${x} ${y}) scale(${scale})`}>{children}</g>
      </svg>
      <div class="zoom">
        <Button
          label="Zoom out"
          icon="minus"
          iconOnly
          tone="quiet"
          onClick={() => zoom(1 / SCALE.step)}
        />
        <Button
          label="Zoom in"
          icon="plus"
          iconOnly
          tone="quiet"
          onClick={() => zoom(SCALE.step)}
        />
        <Button label="Fit" icon="fit" iconOnly tone="quiet" onClick={fit} />
      </div>
    </div>
  );
}
