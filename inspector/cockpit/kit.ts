// All that a panel imports from the page.

export * from './actor-hooks.js';
export * from './controls.js';
export type { Panel } from './panel.js';
export * from './readouts.js';
