export { freePort, isListening } from '../../src/project/start/ports.js';
