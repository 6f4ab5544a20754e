import { useState } from 'preact/hooks';

import { Choice } from '../cockpit/controls.js';
import { actors } from '../state/daemon.js';
import { useSelected } from '../state/store.js';
import { SendForm } from './send-form.js';
import { useActorChart } from './use-actor-chart.js';
import { ValueTree } from './value-tree.js';

const PAGES = [
  ['context', 'Context'],
  ['send', 'Send event'],
] as const;

export function ActorDetails({ id }: { id: string | undefined }) {
  const [page, setPage] = useState<(typeof PAGES)[number][0]>('context');
  const described = useActorChart(id);
  return (
    <section class="pane details" aria-label="Context and events">
      <div class="toolbar">
        <Choice label="Show" value={page} options={PAGES} onChange={setPage} />
      </div>
      <div class="body" key={id} tabindex={page === 'context' ? 0 : undefined}>
        {id !== undefined && page === 'context' && <Context id={id} />}
        {id !== undefined && page === 'send' && described && <SendForm id={id} {...described} />}
      </div>
    </section>
  );
}

function Context({ id }: { id: string }) {
  const actor = useSelected(actors, (known) => known.get(id));
  if (!actor) return null;
  const { context, state, crashes, lastError } = actor;
  return (
    <>
      {crashes > 0 && (
        <p class="failure">
          <strong>Crashed {crashes === 1 ? 'once' : `${crashes} times`}.</strong> {lastError}
        </p>
      )}
      <ValueTree value={context} />
      {state !== null && Object.keys(context ?? {}).length === 0 && (
        <p class="empty">Its state is all that it remembers.</p>
      )}
    </>
  );
}
