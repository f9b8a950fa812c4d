// Scenes in which one thing grows.
import { tangentBasis } from '../../src/manifold/sphere.js';
import { normalized } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';

/** Separate square panels on a grid, each with its own height and tilt. */
export function panels(planes, count) {
  const random = new Random(planes);
  const columns = Math.ceil(Math.sqrt(planes));
  const parts = Array.from({ length: planes }, (_, k) => {
    const [height, slopeX, slopeY] = [
      random.between(0, 4),
      random.between(-1, 1),
      random.between(-1, 1),
    ];
    return rectangle(
      [1.5 * (k % columns), 1.5 * Math.floor(k / columns), height],
      [1, 0, slopeX],
      [0, 1, slopeY],
    );
  });
  return sampleLayout({ dim: 3, noise: 0.003, parts }, count);
}

/** Four hyperplanes that cross near the origin, each filled over a cube of side 2. */
export function sheaf(dim, count) {
  const random = new Random(dim);
  const parts = Array.from({ length: 4 }, () => {
    const plane = {
      normal: normalized(Array.from({ length: dim }, () => random.gaussian())),
      offset: random.between(-0.5, 0.5),
    };
    const axes = tangentBasis(plane.normal);
    function place(source, out, at) {
      for (let k = 0; k < dim; k++) out[at + k] = plane.offset * plane.normal[k];
      for (const axis of axes) {
        const along = source.between(-1, 1);
        for (let k = 0; k < dim; k++) out[at + k] += along * axis[k];
      }
    }
    return { weight: 1, plane, place };
  });
  return sampleLayout({ dim, noise: 0.005, parts }, count);
}
