/** Where and how mpv shows a video. */
export interface ScreenOptions {
  /** `drm` draws with no desktop, as on a Pi. `auto` takes a window if it can. The default. */
  screen?: 'auto' | 'drm' | 'none';
  /** A DRM connector such as `Composite-1` or `HDMI-A-1`. */
  drmConnector?: string;
  /** A DRM mode such as `720x576@50`. */
  drmMode?: string;
  /** The monitor's shape, where its pixels are not square. */
  aspect?: '16:9' | '4:3';
  /** mpv's `--hwdec`. Whatever it cannot decode is decoded in software. */
  hardwareDecoding?: string;
  /** mpv's name for a sound device, such as `alsa/default`; `none` plays in silence. */
  audioDevice?: string;
  /** Further options, which override the above. */
  mpvOptions?: readonly string[];
}

const ALWAYS = [
  '--no-config',
  '--idle=yes',
  // Black between files, in place of the console.
  '--force-window=yes',
  '--hr-seek=yes',
  '--audio-fallback-to-null=yes',
  // The engine is the only one in control.
  '--input-default-bindings=no',
  '--input-terminal=no',
  '--osc=no',
  '--osd-level=0',
  // A file is only ever a file: it cannot name others, or an address.
  '--access-references=no',
  '--load-scripts=no',
  '--ytdl=no',
  '--quiet',
  '--msg-level=all=error',
];

/** Each list ends in `null`, so that a missing screen costs only the picture. */
const SCREENS = {
  auto: ['--vo=gpu,x11,drm,null'],
  // Not `gpu` first: when that fails, mpv 0.35 keeps the screen open, and `drm` is refused it.
  drm: ['--vo=drm,null', '--profile=sw-fast', '--gpu-context=drm'],
  none: ['--vo=null'],
};

export function mpvArguments(options: ScreenOptions): string[] {
  const named = {
    'drm-connector': options.drmConnector,
    'drm-mode': options.drmMode,
    monitoraspect: options.aspect,
    hwdec: options.hardwareDecoding,
    ao: options.audioDevice === 'none' ? 'null' : undefined,
  };
  return [
    ...ALWAYS,
    ...SCREENS[options.screen ?? 'auto'],
    ...Object.entries(named).flatMap(([name, value]) => (value ? [`--${name}=${value}`] : [])),
    ...(options.mpvOptions ?? []),
  ];
}
