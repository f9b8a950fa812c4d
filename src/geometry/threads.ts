// Along a gutter or a parapet lies a row of points, which shows a length but no width. Alone it passes for a sparse surface,
// and its outline spans the roof. A larger face beside it, which the sensor saw at the same angle, tells the true density.
import { dot } from '../manifold/vector.js';
import { forNearFaces, type OutlinedFace } from './near-faces.js';
import { areaOf, perimeter } from './ring.js';

/** In distances between points: a width under this is not resolved. By its own density, a thread may seem as wide as the second. */
const THREAD_WIDTH = 1.75;
const SEEMING_WIDTH = 2.8;
/** A thread's perimeter squared is over this many times its area at the true density. A square's is 16. */
const ELONGATION = 30;
/** The face that tells the density is within this cosine of parallel, this many spacings near, and has this many times the points. */
const LIKE_COSINE = 0.75;
const NEARBY = 1;
const LARGER = 3.2;

/** Which faces are threads. `counts` are their points. */
export function findThreads(faces: OutlinedFace[], counts: number[]): boolean[] {
  const areas = faces.map(({ rings }) => areaOf(rings));
  const lengths = faces.map(({ rings }) => rings.reduce((sum, ring) => sum + perimeter(ring), 0));
  /** Of face f, if its points are as dense as those of face g. */
  const width = (f: number, g: number): number =>
    (2 * counts[f] * Math.sqrt(areas[g] / counts[g])) / lengths[f];
  const isNarrow = faces.map((_, f) => width(f, f) < SEEMING_WIDTH);
  const threads = faces.map(() => false);
  if (!isNarrow.includes(true)) return threads;
  forNearFaces(faces, NEARBY, (one, two) => {
    const [f, g] = counts[one] < counts[two] ? [one, two] : [two, one];
    threads[f] ||=
      isNarrow[f] &&
      !isNarrow[g] &&
      counts[g] > LARGER * counts[f] &&
      Math.abs(dot(faces[f].frame.normal, faces[g].frame.normal)) > LIKE_COSINE &&
      width(f, g) < THREAD_WIDTH &&
      4 * counts[f] > ELONGATION * width(f, g) ** 2;
  });
  return threads;
}
