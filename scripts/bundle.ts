// Bundles the command and the inspector page into dist/. The library has a script of its own.
import { bundleCommand } from './bundle-command.js';
import { bundleInspector } from './bundle-inspector.js';

await Promise.all([bundleCommand(), bundleInspector()]);
