// Decodes one file through the callbacks, unpaced, and prints what that took as JSON.
import { createCallbackPlayer } from '../../io/video/players.js';
import type { PixelFormat } from '../../protocols/video/raw-formats.js';
import { timed } from './benchmark.js';

export interface DecodeResult {
  milliseconds: number;
  frames: number;
  peakMegabytes: number;
}

const [path = '', format] = process.argv.slice(2);
let frames = 0;
const player = createCallbackPlayer({
  paced: false,
  video: { format: format as PixelFormat, onFrame: () => (frames += 1) },
});
player.open();
const milliseconds = await timed(() => Promise.all([player.playFile(path), player.untilEnd()]));
await player.dispose();
const peakMegabytes = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ milliseconds, frames, peakMegabytes } satisfies DecodeResult));
