import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

import { Button } from '../cockpit/controls.js';
import { useSize } from '../shell/use-size.js';
import type { Size } from './measure.js';

interface Camera {
  x: number;
  y: number;
  scale: number;
}

const SCALE = { least: 0.1, mostWhenFitted: 1.15, most: 4, step: 1.25 };
const MARGIN = 16;
const KEY_PAN = 60;

function fitted(content: Size, room: Size): Camera {
  const fits = Math.min(
    (room.width - 2 * MARGIN) / content.width,
    (room.height - 2 * MARGIN) / content.height,
  );
  const scale = Math.min(Math.max(fits, SCALE.least), SCALE.mostWhenFitted);
  return {
    x: (room.width - content.width * scale) / 2,
    y: (room.height - content.height * scale) / 2,
    scale,
  };
}

/** Pans and zooms a drawing by mouse, touch and keyboard. It stays fitted until the user moves it. */
export function Viewport({
  content,
  label,
  children,
}: {
  content: Size;
  label: string;
  children: ComponentChildren;
}) {
  const [frame, room] = useSize<HTMLDivElement>();
  const pointers = useRef(new Map<number, { x: number; y: number }>()).current;

  const [moved, setMoved] = useState<Camera>();
  const { x, y, scale } = moved ?? fitted(content, room);

  useLayoutEffect(() => setMoved(undefined), [content]);

  const move = (change: (camera: Camera) => Camera): void =>
    setMoved((camera) => change(camera ?? fitted(content, room)));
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
  const pointOf = ({ clientX, clientY }: MouseEvent) => {
    const { left = 0, top = 0 } = frame.current?.getBoundingClientRect() ?? {};
    return { x: clientX - left, y: clientY - top };
  };

  const drag = (event: PointerEvent): void => {
    const [from, to] = [pointers.get(event.pointerId), pointOf(event)];
    if (!from) return;
    const other = [...pointers.values()].find((point) => point !== from);
    pointers.set(event.pointerId, to);
    if (!other) return pan(to.x - from.x, to.y - from.y);
    const gap = (point: typeof to): number => Math.hypot(point.x - other.x, point.y - other.y) || 1;
    zoom(gap(to) / gap(from), other);
  };
  const keys: Record<string, (() => void) | undefined> = {
    ArrowLeft: () => pan(KEY_PAN, 0),
    ArrowRight: () => pan(-KEY_PAN, 0),
    ArrowUp: () => pan(0, KEY_PAN),
    ArrowDown: () => pan(0, -KEY_PAN),
    '+': () => zoom(SCALE.step),
    '=': () => zoom(SCALE.step),
    '-': () => zoom(1 / SCALE.step),
    '0': () => setMoved(undefined),
  };

  return (
    <div class="viewport" ref={frame}>
      <svg
        class="chart"
        role="img"
        aria-label={label}
        tabindex={0}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          pointers.set(event.pointerId, pointOf(event));
        }}
        onPointerMove={drag}
        onLostPointerCapture={({ pointerId }) => pointers.delete(pointerId)}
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
        <Button label="Fit" icon="fit" iconOnly tone="quiet" onClick={() => setMoved(undefined)} />
      </div>
    </div>
  );
}
