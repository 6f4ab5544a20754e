import { useRef } from 'preact/hooks';

/** False until the text is first other than it was: what merely appears must not light up as news. */
export function useHasChanged(text: string): boolean {
  const first = useRef<string | undefined>(text);
  if (text !== first.current) first.current = undefined;
  return first.current === undefined;
}
