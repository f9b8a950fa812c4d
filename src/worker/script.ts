// The worker's script. It is built as one file that imports nothing, which every bundler's worker format can hold.
import { serveFits } from './serve.js';

serveFits();
