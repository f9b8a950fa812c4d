// A sensor among boxes and bushes. Rays go into a bush and end anywhere in it.
import { addScaled, dot, norm } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { range } from './layouts.js';
import { RADIAN, towards } from './sensors.js';

const FURTHEST = 50;
/** A face with fewer points counts as clutter. */
const FEWEST = 100;

/** Where a ray enters an upright box, and through which pair of its faces. */
function enterBox({ centre, halves, axes }, ray) {
  const spans = axes.map((axis, k) =>
    [-1, 1].map((side) => (dot(axis, centre) + side * halves[k]) / dot(axis, ray)),
  );
  const entries = spans.map((span) => Math.min(...span));
  const length = Math.max(...entries);
  const isHit = length > 0 && spans.every((span) => Math.max(...span) > length);
  return { length: isHit ? length : Infinity, face: entries.indexOf(length) };
}

function endInBush({ centre, radius }, ray, random) {
  const along = dot(centre, ray);
  const half = Math.sqrt(radius ** 2 - norm(addScaled(centre, ray, -along)) ** 2);
  if (!(half > 0 && along > 0)) return Infinity;
  const depth = -0.6 * Math.log(random.uniform());
  return depth < 2 * half ? along - half + depth : Infinity;
}

/** The sensor stands at each of `stations` along x. */
export function garden(seed, rays, { height = 1.5, stations = [0] } = {}) {
  const random = new Random(seed);
  const boxes = range(8, (k) => {
    const [bearing, angle] = [45 * (k + random.between(0, 0.5)) * RADIAN, random.between(0, 3)];
    const halves = [random.between(1.5, 4), random.between(1.5, 4), random.between(1, 3)];
    return {
      centre: addScaled([0, 0, halves[2] - height], towards(bearing, 0), random.between(10, 18)),
      halves,
      axes: [towards(angle, 0), towards(angle + Math.PI / 2, 0), [0, 0, 1]],
    };
  });
  const crowns = range(25, () => ({
    centre: addScaled(
      [0, 0, random.between(1, 2.5) - height],
      towards(random.between(0, 2 * Math.PI), 0),
      random.between(4, 14),
    ),
    radius: random.between(0.6, 1.3),
  }));
  const seenFrom = (x, thing) => ({ ...thing, centre: addScaled(thing.centre, [x, 0, 0], -1) });
  const cast = (x, ray) => {
    const ends = [
      { length: ray[2] < 0 ? -height / ray[2] : Infinity, face: 0 },
      ...boxes.map((box, k) => {
        const { length, face } = enterBox(seenFrom(x, box), ray);
        return { length, face: 1 + 3 * k + face };
      }),
      ...crowns.map((crown) => ({ length: endInBush(seenFrom(x, crown), ray, random), face: -1 })),
    ];
    const { length, face } = ends.reduce((a, b) => (b.length < a.length ? b : a));
    const measured = length + 0.012 * random.gaussian();
    return length < FURTHEST ? { point: addScaled([x, 0, 0], ray, measured), face } : [];
  };
  const hits = stations.flatMap((x) => rays.flatMap((ray) => cast(x, ray)));
  const counts = new Map();
  for (const { face } of hits) counts.set(face, (counts.get(face) ?? 0) + 1);
  const planes = [...counts.keys()].filter((face) => face >= 0 && counts.get(face) >= FEWEST);
  return {
    dim: 3,
    planes,
    positions: Float64Array.from(hits.flatMap(({ point }) => point)),
    labels: Int32Array.from(hits, ({ face }) => planes.indexOf(face)),
  };
}
