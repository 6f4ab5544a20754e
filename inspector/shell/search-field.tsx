import { Icon } from './icon.js';

export function SearchField(props: {
  label: string;
  text: string;
  onChange: (text: string) => void;
}) {
  return (
    <label class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={props.label}
        placeholder={props.label}
        title="Every word must match. A word after a minus must not."
        autocapitalize="off"
        spellcheck={false}
        value={props.text}
        onInput={({ currentTarget }) => props.onChange(currentTarget.value)}
      />
    </label>
  );
}

/** Tests a text against a query: every word must be in it, and no word that follows a minus. */
export function matcherFor(query: string): (describe: () => string) => boolean {
  const words = query
    .toLowerCase()
    .split(/\s+/)
    .filter((word) => word && word !== '-');
  return (describe) => {
    if (words.length === 0) return true;
    const text = describe().toLowerCase();
    return words.every((word) =>
      word.startsWith('-') ? !text.includes(word.slice(1)) : text.includes(word),
    );
  };
}
