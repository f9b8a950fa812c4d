// A scene in any dimension.
import { tangentBasis } from '../../src/manifold/sphere.js';
import { normalized } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { sampleLayout } from '../../src/scenes/sampler.js';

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
