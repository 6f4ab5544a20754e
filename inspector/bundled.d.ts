// What scripts/bundle-inspector.ts provides.

declare module '*.css';

declare module 'bundled:panels' {
  /** The `panel` of every panels/NAME/*.panel.tsx. */
  export const panels: import('./cockpit/panel.js').Panel[];
}
