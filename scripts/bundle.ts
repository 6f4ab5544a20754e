// Bundles the command and the inspector page into dist/. The library is compiled by tsc instead.
import { bundleCommand } from './bundle-command.js';
import { bundleInspector } from './bundle-inspector.js';

await Promise.all([bundleCommand(), bundleInspector()]);
