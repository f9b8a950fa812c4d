import { upVector, type Setting } from '../geometry/orientation.js';
import type { CoordinateSystem } from '../types.js';
import type { Job } from './job.js';

/** The fields of a result that say how its coordinates stand in the world. Those that are not known are absent. */
export function settingOf({ input, options: { up } }: Job): Setting {
  const { crs } = (input.kind === 'stream' ? input.stream : input) as { crs?: CoordinateSystem };
  return { ...(up && { up: upVector(up) }), ...(crs && { crs }) };
}
