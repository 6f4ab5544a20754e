import { useState } from 'preact/hooks';

import { isBytes, isRecord } from '../../protocols/inspector/tagged-json.js';
import { useHasChanged } from './use-has-changed.js';
import { briefText, scalarText } from './value-text.js';

const FIRST_FIELDS = 100;
/** A small object near the top starts open. */
const OPEN_UP_TO = 8;

function fieldsOf(value: unknown): [string, unknown][] {
  return isRecord(value) || Array.isArray(value) ? Object.entries(value) : [];
}

/** Data that unfolds. A value lights up when it changes. */
export function ValueTree({ value, depth = 0 }: { value: unknown; depth?: number }) {
  const [showsAll, setShowsAll] = useState(false);
  const fields = fieldsOf(value);
  const shown = showsAll ? fields : fields.slice(0, FIRST_FIELDS);
  return (
    <ul class="values">
      {shown.map(([name, field]) => (
        <li key={name}>
          {fieldsOf(field).length > 0 ? (
            <Branch {...{ name, depth }} value={field} />
          ) : (
            <Scalar name={name} value={field} />
          )}
        </li>
      ))}
      {shown.length < fields.length && (
        <li>
          <button onClick={() => setShowsAll(true)}>{fields.length - shown.length} more…</button>
        </li>
      )}
    </ul>
  );
}

function Scalar({ name, value }: { name: string; value: unknown }) {
  const kind = isBytes(value) ? 'bytes' : typeof value;
  return (
    <>
      <span class="key">{name}</span>{' '}
      <Lit kind={kind} text={kind === 'object' ? briefText(value) : scalarText(value)} />
    </>
  );
}

function Branch({ name, value, depth }: { name: string; value: unknown; depth: number }) {
  const [isOpen, setOpen] = useState(
    depth === 0 && isRecord(value) && fieldsOf(value).length <= OPEN_UP_TO,
  );
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <span class="key">{name}</span> {!isOpen && <Lit kind="object" text={briefText(value)} />}
      </summary>
      {isOpen && <ValueTree value={value} depth={depth + 1} />}
    </details>
  );
}

function Lit({ kind, text }: { kind: string; text: string }) {
  const hasChanged = useHasChanged(text);
  return (
    <bdi key={text} class={`is-${kind} ${hasChanged ? 'changed' : ''}`}>
      {text}
    </bdi>
  );
}
