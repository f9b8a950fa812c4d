import type { CoordinateSystem } from '../../../types.js';

/** Only the parts that a file states, or undefined where it states none. */
export function stated(system: CoordinateSystem = {}): CoordinateSystem | undefined {
  const parts = Object.entries(system).filter(([, value]) => value);
  return parts.length > 0 ? Object.fromEntries(parts) : undefined;
}
