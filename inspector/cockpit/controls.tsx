// What the user operates. Each works by touch, mouse and keyboard.
import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import { Icon, type IconName } from '../shell/icon.js';
import './controls.css';

interface Face {
  /** Its text; with `iconOnly`, its tooltip and its name for a screen reader. */
  label: string;
  icon?: IconName;
  iconOnly?: boolean;
  tone?: 'primary' | 'good' | 'bad' | 'quiet';
  disabled?: boolean;
}

function faceOf({ label, icon, iconOnly, tone, disabled }: Face) {
  return {
    class: `button ${tone ?? ''} ${iconOnly ? 'icon-only' : ''}`,
    disabled,
    ...(iconOnly && { title: label, 'aria-label': label }),
    children: [icon && <Icon name={icon} />, !iconOnly && label],
  };
}

/** `pressed` makes it a button that stays down. */
export function Button(props: Face & { onClick: () => void; pressed?: boolean }) {
  return (
    <button type="button" {...faceOf(props)} aria-pressed={props.pressed} onClick={props.onClick} />
  );
}

export function SubmitButton(props: Face) {
  return <button type="submit" {...faceOf(props)} />;
}

interface ChoiceProps<Value> {
  label: string;
  /** With none of the options, none is shown as chosen. */
  value: unknown;
  options: readonly (readonly [value: Value, text: string])[];
  onChange: (value: NoInfer<Value>) => void;
}

/** One of a few, side by side. */
export function Choice<const Value>({ label, value, options, onChange }: ChoiceProps<Value>) {
  return (
    <div class="choice" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  );
}

export function Toggle(props: { label: string; on: boolean; onChange: (on: boolean) => void }) {
  return (
    <button
      type="button"
      class="toggle"
      role="switch"
      aria-checked={props.on}
      onClick={() => props.onChange(!props.on)}
    >
      <span class="track" />
      {props.label}
    </button>
  );
}

interface SliderProps {
  label: string;
  value: number;
  min?: number;
  max: number;
  step?: number;
  format?: (value: number) => string;
  /** Called when the user lets go. */
  onChange: (value: number) => void;
}

export function Slider({
  label,
  value,
  min = 0,
  max,
  step,
  format = String,
  onChange,
}: SliderProps) {
  const [dragged, setDragged] = useState<number>();
  const [isDragging, setDragging] = useState(false);
  // The chosen value stays until the daemon's own has had time to follow.
  useEffect(() => {
    if (isDragging) return;
    const timer = setTimeout(() => setDragged(undefined), 400);
    return () => clearTimeout(timer);
  }, [isDragging, dragged]);
  return (
    <label class="slider">
      <span>{label}</span>
      <input
        type="range"
        style={{ '--share': ((dragged ?? value) - min) / (max - min) }}
        {...{ min, max, step }}
        value={dragged ?? value}
        onInput={({ currentTarget }) => {
          setDragging(true);
          setDragged(currentTarget.valueAsNumber);
        }}
        onChange={({ currentTarget }) => {
          setDragging(false);
          onChange(currentTarget.valueAsNumber);
        }}
      />
      <span class="amount" aria-hidden="true">
        {format(dragged ?? value)}
      </span>
    </label>
  );
}

interface TextFormProps {
  label: string;
  /** The button's text. */
  action: string;
  initial?: string;
  disabled?: boolean;
  onSubmit: (text: string) => void;
}

/** A line of text and the button that sends it. */
export function TextForm({ label, action, initial = '', disabled, onSubmit }: TextFormProps) {
  const [text, setText] = useState(initial);
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit(text);
  };
  return (
    <form class="text-form" onSubmit={submit}>
      <input
        type="text"
        aria-label={label}
        placeholder={label}
        autocapitalize="off"
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
      <SubmitButton label={action} disabled={disabled} />
    </form>
  );
}

/** Controls in a line that wraps. `fill` stretches them evenly; `spread` pushes them apart. */
export function Row(props: { layout?: 'fill' | 'spread' | 'centre'; children: ComponentChildren }) {
  return <div class={`row ${props.layout ?? ''}`}>{props.children}</div>;
}
