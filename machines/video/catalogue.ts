export { videoEngineMachine } from './engine.js';
export { videoPlaylistMachine } from './playlist.js';
