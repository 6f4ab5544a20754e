export { VirtualClock } from '../actors/kernel/virtual-clock.js';
