import type { Happening, PortCommand } from '../../actors/recording/pipeline/happenings.js';
import { describeFrame } from '../../protocols/ibus/describe.js';
import { isFrame } from '../../protocols/ibus/frame.js';
import { isBytes, toDisplayJson } from '../../protocols/inspector/tagged-json.js';
import { toHex } from '../../protocols/kernel/hex.js';
import { printable } from '../../protocols/kernel/printable.js';

const TIME_WIDTH = 10;
const ACTOR_WIDTH = 18;
const MAX_FIELDS_LENGTH = 160;

function describeCommand({ command: { type, ...fields }, port }: PortCommand): string {
  const { bytes } = fields as { bytes?: unknown };
  if (type === 'serial.write' && isBytes(bytes) && isFrame(bytes)) {
    return `sends ${toHex(bytes)}  ${describeFrame(bytes)}`;
  }
  const text = Object.keys(fields).length > 0 ? ` ${JSON.stringify(toDisplayJson(fields))}` : '';
  const cut = text.length > MAX_FIELDS_LENGTH ? `${text.slice(0, MAX_FIELDS_LENGTH)}...` : text;
  return `tells ${port}: ${type}${cut}`;
}

function describe(happening: Happening): string {
  switch (happening.kind) {
    case 'transition': {
      const { from, to, event } = happening;
      const cause = event.replace(/^xstate\.after\.([^.]+)\..*/, 'after $1');
      return from ? `${from} -> ${to}  (${cause})` : `starts in ${to}`;
    }
    case 'command':
      return describeCommand(happening);
    case 'notice':
      return `${happening.level}: ${happening.message}`;
  }
}

/** `    12.345  changer             stopped -> playing  (ibus.changerRequest)` */
export function happeningLine(happening: Happening): string {
  const seconds = (happening.time / 1000).toFixed(3).padStart(TIME_WIDTH);
  const actor = (happening.actor ?? 'daemon').padEnd(ACTOR_WIDTH);
  return `${printable(`${seconds}  ${actor}  ${describe(happening)}`)}\n`;
}

export function happeningJson(happening: Happening): string {
  return `${JSON.stringify(toDisplayJson(happening))}\n`;
}
