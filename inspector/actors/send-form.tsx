import { useState } from 'preact/hooks';

import type { Schema } from '../../protocols/inspector/event-schema.js';
import type { ActorChart } from '../../protocols/inspector/feed.js';
import { messageOf } from '../../protocols/kernel/failure.js';
import { SubmitButton } from '../cockpit/controls.js';
import { Hint } from '../cockpit/readouts.js';
import { actorPath, post } from '../state/requests.js';
import { Field, readField } from './event-fields.js';

interface Shape {
  type: string;
  label: string;
  schema: Schema;
}

/** An event with several shapes is offered once for each, told apart by its fields. */
function shapesOf(events: ActorChart['events']): Shape[] {
  return Object.entries(events).flatMap(([type, { anyOf, ...schema }]) =>
    anyOf
      ? anyOf.map((each) => ({
          type,
          label: `${type} (${Object.keys(each.properties ?? {}).join(', ')})`,
          schema: each,
        }))
      : { type, label: type, schema },
  );
}

export function SendForm({ id, events, restriction }: ActorChart & { id: string }) {
  const shapes = shapesOf(events);
  const [index, setIndex] = useState(0);
  const [outcome, setOutcome] = useState<{ error?: string }>();
  const shape = shapes[index];
  if (!shape) return <p class="empty">{restriction ?? 'It accepts no events'}.</p>;
  const { properties = {}, required = [] } = shape.schema;
  const fields = Object.entries(properties).map(([name, schema]) => ({
    name,
    schema,
    isRequired: required.includes(name),
  }));

  const send = async (form: HTMLFormElement): Promise<void> => {
    setOutcome(undefined);
    try {
      const data = new FormData(form);
      const values = fields.map((field) => [field.name, readField(field, data)]);
      await post(`${actorPath(id)}/events`, { type: shape.type, ...Object.fromEntries(values) });
      setOutcome({});
    } catch (error) {
      setOutcome({ error: messageOf(error) });
    }
  };

  return (
    <form
      class="send-form"
      onSubmit={(event) => {
        event.preventDefault();
        void send(event.currentTarget);
      }}
    >
      <select
        aria-label="Event"
        value={index}
        onChange={({ currentTarget }) => {
          setIndex(currentTarget.selectedIndex);
          setOutcome(undefined);
        }}
      >
        {shapes.map(({ label }, each) => (
          <option value={each}>{label}</option>
        ))}
      </select>
      {fields.map((field) => (
        <Field key={`${index} ${field.name}`} {...field} />
      ))}
      <SubmitButton label="Send" tone="primary" />
      <div role="status">
        {outcome && (outcome.error ? <p class="failure">{outcome.error}</p> : <Hint>Sent.</Hint>)}
      </div>
      {restriction && <Hint>{restriction}.</Hint>}
    </form>
  );
}
