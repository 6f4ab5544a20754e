import type { ComponentType } from 'preact';

/** One card of the cockpit. Export it as `panel` from a file named panels/NAME/*.panel.tsx. */
export interface Panel {
  title: string;
  /** Lower comes first. */
  order: number;
  /** It is shown while one of these actors exists, or a member of one of these families. */
  needs: readonly string[];
  /** Takes two columns where there is room. */
  wide?: boolean;
  View: ComponentType;
}
