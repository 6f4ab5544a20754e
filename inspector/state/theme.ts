import { Store } from './store.js';

type Theme = 'light' | 'dark';

const KEY = 'dashbridge.theme';
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (prefersDark.matches ? 'dark' : 'light');

export const theme = new Store<Theme>('light');

function show(chosen: Theme): void {
  document.documentElement.dataset.theme = chosen;
  theme.set(chosen);
}

/** Follows the system, unless the user has chosen otherwise in this tab. */
export function followTheme(): void {
  const follow = (): void => show((sessionStorage.getItem(KEY) as Theme | null) ?? systemTheme());
  prefersDark.addEventListener('change', follow);
  follow();
}

export function switchTheme(): void {
  show(theme.value === 'dark' ? 'light' : 'dark');
  if (theme.value === systemTheme()) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, theme.value);
}
