export { changerMachine } from './changer.js';
export { dspMachine } from './dsp.js';
export { ignitionMachine } from './ignition.js';
export { musicMachine } from './music.js';
export { changerPresenceMachine } from './presence.js';
export { soundMachine } from './sound.js';
export { wheelMachine } from './wheel.js';
