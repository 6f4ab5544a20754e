export { settingsMachine } from './settings.js';
