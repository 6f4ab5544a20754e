import type { Recording } from '../../actors/recording/pipeline/format.js';
import type { Happening } from '../../actors/recording/pipeline/happenings.js';
import { Replayer } from '../../actors/recording/client/replayer.js';
import { print, warn } from '../terminal/output.js';
import { ProgressLine } from '../terminal/progress.js';
import { happeningJson, happeningLine } from './happening-view.js';

/** They change state several times for every frame, and would drown the rest. */
const WIRE_ACTORS = ['ibusReceiver', 'transceiver'];

export interface PrintFlags {
  actor?: string[];
  all?: true;
  sent?: true;
  json?: true;
}

/** Replays batches of entries as they come, and prints what happens. Memory stays flat. */
export async function printReplay(
  batches: AsyncIterable<Recording> | Iterable<Recording>,
  { actor: actors, all, sent, json }: PrintFlags,
): Promise<void> {
  const progress = new ProgressLine();
  const silent = new Set(actors);
  const lines: string[] = [];
  const note = (happening: Happening): void => {
    const asked = actors?.find(
      (id) => happening.actor === id || happening.actor?.startsWith(`${id}:`),
    );
    if ((actors && asked === undefined) || (sent && happening.kind !== 'command')) return;
    const isOnWire = happening.kind === 'transition' && WIRE_ACTORS.includes(happening.actor);
    if (isOnWire && !all && !actors) return;
    silent.delete(asked ?? '');
    lines.push((json ? happeningJson : happeningLine)(happening));
  };
  const flush = async (): Promise<void> => {
    if (process.stdout.isTTY && lines.length > 0) progress.clear();
    await print(lines.splice(0).join(''));
  };

  let replayer: Replayer | undefined;
  for await (const { header, entries } of batches) {
    if (!replayer) {
      replayer = new Replayer(header, { warn });
      replayer.happenings.subscribe(note);
    }
    for (const entry of entries) replayer.apply(entry);
    await flush();
    const { time } = replayer;
    progress.update(() => `Replayed up to ${Math.round(time / 1000)} s`);
  }
  if (!replayer) return;
  replayer.advanceTo(replayer.time + replayer.tailMs);
  progress.clear();
  await flush();

  const ids = replayer.bridge.actors().map(({ id }) => id);
  for (const id of silent) {
    if (!ids.includes(id)) warn(`There is no actor named "${id}"; there are ${ids.join(', ')}`);
  }
}
