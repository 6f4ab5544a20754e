import type { Picture } from '../../machines/video/ports.js';
import { printable } from '../../protocols/kernel/printable.js';
import { titleOf } from '../../protocols/video/file-names.js';
import { formatPlayTime } from '../../protocols/video/play-time.js';

const asXmlText = (text: string): string =>
  printable(text).replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A simulated video's picture: a road under a sun that crosses the sky as the file plays. */
export function testCard(path: string, positionMs: number, durationMs: number): Picture {
  const share = positionMs / Math.max(durationMs, 1);
  const sun = `cx="${Math.round(30 + 260 * share)}" cy="${Math.round(70 - 40 * Math.sin(Math.PI * share))}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 320 180" font-family="sans-serif">
<path d="M0 0h320v180H0z" fill="#5b9bd5"/>
<circle ${sun} r="13" fill="#ffe699"/>
<path d="M0 112l55-42 40 28 55-44 62 46 48-30 60 42z" fill="#44546a"/>
<path d="M0 110h320v70H0z" fill="#548235"/>
<path d="M154 110h12l84 70H70z" fill="#3b3b3b"/>
<path d="M160 110v70" stroke="#fff" stroke-width="2" stroke-dasharray="9" stroke-dashoffset="${-Math.round(positionMs / 70) % 18}"/>
<text x="8" y="18" font-size="13" fill="#fff">${asXmlText(titleOf(path))}</text>
<text x="312" y="172" font-size="13" fill="#fff" text-anchor="end">${formatPlayTime(positionMs)}</text>
</svg>`;
  return { mediaType: 'image/svg+xml', bytes: new TextEncoder().encode(svg) };
}
