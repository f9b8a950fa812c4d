// Apart from compiled.ts, so that only a page that fits a large cloud downloads them.
export {
  isResolved,
  isWarped,
  planLeftovers,
  raisePlaceCost,
  readLeftovers,
} from './overlooked.js';
