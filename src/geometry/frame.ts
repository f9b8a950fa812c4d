export { PlaneFrame as Frame } from './plane-frame.js';
