const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** Outlines on a grid of 24. */
const PATHS = {
  play: 'M7.5 5v14l11.5-7z',
  pause: 'M8.5 5.5v13M15.5 5.5v13',
  stop: 'M6.5 6.5h11v11h-11z',
  next: 'M6 6v12l9-6zM18.5 6v12',
  previous: 'M18 6v12l-9-6zM5.5 6v12',
  forward: 'M4 7v10l7-5zM13 7v10l7-5z',
  rewind: 'M20 7v10l-7-5zM11 7v10l-7-5z',
  plus: 'M12 5.5v13M5.5 12h13',
  minus: 'M5.5 12h13',
  close: 'M6.5 6.5l11 11M17.5 6.5l-11 11',
  check: 'M5 12.5l4.5 4.5L19 7.5',
  left: 'M14.5 6l-6 6 6 6',
  right: 'M9.5 6l6 6-6 6',
  up: 'M6 14.5l6-6 6 6',
  down: 'M6 9.5l6 6 6-6',
  call: 'M5 4.5h3.5L10 9l-2 1.5a11 11 0 0 0 5.5 5.5L15 14l4.5 1.5V19c-8 1.5-16-6.5-14.5-14.5z',
  key: `${circle(7.5, 12, 3.5)}M11 12h10v3.5M17 12v2.5`,
  wheel: `${circle(12, 12, 9)}${circle(12, 12.5, 2)}M3.2 10.5L10 12M20.8 10.5L14 12M12 14.5V21`,
  map: 'M9 3.5h6v5H9zM3 15.5h6v5H3zM15 15.5h6v5h-6zM12 8.5V12M6 15.5V12h12v3.5',
  pin: 'M8.5 4h7M10 4v6l-3.5 4.5h11L14 10V4M12 14.5V21',
  car: `M5 17.5H3v-5l2.5-6h13l2.5 6v5h-2M3 12.5h18M9 17.5h6${circle(7, 17.5, 2)}${circle(17, 17.5, 2)}`,
  step: 'M5 12h10M11 7.5l4.5 4.5-4.5 4.5M19 6v12',
  flag: 'M6 21V4h12l-3 4.5 3 4.5H6',
  overview: 'M4 4.5h16v15H4zM9 4.5v15M9 13.5h11',
  tree: 'M5 5.5h9M8 5.5V18h3M8 11.8h3M14 11.8h5.5M14 18h5.5',
  chart: 'M3.5 4.5h8v6h-8zM12.5 13.5h8v6h-8zM11.5 7.5h5v6M7.5 10.5v6h5',
  timeline: 'M9 6.5h11M9 12h11M9 17.5h11M4.5 6.5h.01M4.5 12h.01M4.5 17.5h.01',
  bus: 'M2.5 16H6V8h4v8h3V8h5v8h3.5',
  search: `${circle(10.5, 10.5, 6)}M15 15l5 5`,
  fit: 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5',
  save: 'M12 4v11M7.5 10.5L12 15l4.5-4.5M5 19.5h14',
  sun: `${circle(12, 12, 3.8)}M12 3v1.5M12 19.5V21M3 12h1.5M19.5 12H21M5.6 5.6l1.1 1.1M17.3 17.3l1.1 1.1M5.6 18.4l1.1-1.1M17.3 6.7l1.1-1.1`,
  moon: 'M19.5 14.5A8 8 0 0 1 9.5 4.5a8 8 0 1 0 10 10z',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
