// What the user reads. Outside text goes in as children, which are never parsed as HTML.
import type { ComponentChildren } from 'preact';

import './readouts.css';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'off';

interface Content {
  children: ComponentChildren;
}

export function Badge({ tone = 'off', children }: Content & { tone?: Tone }) {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** A light with its name beside it. */
export function Lamp(props: { label: string; tone: Tone; on?: boolean; blinking?: boolean }) {
  const { label, tone, on = true, blinking } = props;
  return (
    <span class={`lamp ${on ? tone : 'off'} ${on && blinking ? 'blinking' : ''}`}>
      <span class="bulb" role="img" aria-label={on ? 'on' : 'off'} />
      {label}
    </span>
  );
}

/** Names and values in two columns. An undefined value shows as a dash. */
export function Facts({ facts }: { facts: Record<string, ComponentChildren> }) {
  return (
    <dl class="facts">
      {Object.entries(facts).flatMap(([name, value]) => [<dt>{name}</dt>, <dd>{value ?? '–'}</dd>])}
    </dl>
  );
}

/** A large figure. Put several in a `Row` with the layout `fill`. */
export function Figure(props: { label: string; value: ComponentChildren; unit?: string }) {
  return (
    <div class="figure">
      <strong>
        {props.value ?? '–'}
        {props.unit && <small> {props.unit}</small>}
      </strong>
      <span>{props.label}</span>
    </div>
  );
}

export function Meter({ label, value, max }: { label: string; value: number; max: number }) {
  const share = max > 0 ? Math.min(Math.max(value / max, 0), 1) : 0;
  return (
    <div class="meter" role="meter" aria-label={label} aria-valuenow={value} aria-valuemax={max}>
      <span style={{ width: `${share * 100}%` }} />
    </div>
  );
}

/** A car's amber display, in fixed-width characters. `columns` sizes the text to fill the width. */
export function Display(props: Content & { label: string; columns?: number; lit?: boolean }) {
  const { label, columns = 20, lit = true, children } = props;
  return (
    <div class={`display ${lit ? 'lit' : ''}`} role="group" aria-label={label}>
      <div style={{ '--columns': columns }}>{children}</div>
    </div>
  );
}

/** A line of a list: a title, a second line, and controls at its end. */
export function Item(props: Partial<Content> & { title: string; detail?: ComponentChildren }) {
  return (
    <div class="item">
      <div>
        <bdi>{props.title}</bdi>
        {props.detail && <small>{props.detail}</small>}
      </div>
      {props.children}
    </div>
  );
}

export function Heading({ children }: Content) {
  return <h3 class="heading">{children}</h3>;
}

/** A quiet sentence: help, or why there is nothing to show. */
export function Hint({ children }: Content) {
  return <p class="hint">{children}</p>;
}

/** A position in a track or a film, as `3:07`. */
export function minutesAndSeconds(milliseconds: number): string {
  const seconds = Math.max(Math.floor(milliseconds / 1000), 0);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}
