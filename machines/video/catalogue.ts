export { videoEngineMachine } from './engine.js';
export { videoPlaylistMachine } from './playlist.js';
export { videoBookmarksMachine } from './car/bookmarks.js';
export { videoMenuMachine } from './car/menu.js';
export { videoMonitorMachine } from './car/monitor.js';
export { videoSessionMachine } from './car/session.js';
