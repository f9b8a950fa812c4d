// The robust method's stages, each by itself.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createCpuKernels } from '../../src/kernels/cpu/cpu.js';
import { loadPacked } from '../../src/kernels/packed.js';
import { addScaled, dot, norm, normalized, quadraticForm } from '../../src/manifold/vector.js';
import { symmetricEigen } from '../../src/math/eigen.js';
import { extents, flattestDirection, leastVariance } from '../../src/math/least-variance.js';
import { momentsOf } from '../../src/math/moments.js';
import { Random } from '../../src/math/random.js';
import { Contacts } from '../../src/methods/robust/contacts.js';
import { joinCoplanar } from '../../src/methods/robust/coplanar.js';
import { findCuts } from '../../src/methods/robust/cuts.js';
import { Em } from '../../src/methods/robust/em.js';
import { finishSurvey, sound } from '../../src/methods/robust/hierarchy.js';
import { unitStrides } from '../../src/methods/robust/strides.js';
import { curveFor } from '../../src/methods/robust/lattice.js';
import { findLayers } from '../../src/methods/robust/layers.js';
import { merge } from '../../src/methods/robust/merge.js';
import { Mixture } from '../../src/methods/robust/mixture.js';
import { moveSurfaces } from '../../src/methods/robust/moves.js';
import { NoiseFloor } from '../../src/methods/robust/noise-floor.js';
import { findMixed } from '../../src/methods/robust/propose.js';
import { prune } from '../../src/methods/robust/prune.js';
import { axisRoundings, stepAt } from '../../src/methods/robust/rounding.js';
import {
  areAskew,
  detachedRatio,
  mergeRatio,
  significance,
} from '../../src/methods/robust/score.js';
import { openSearcher } from '../../src/methods/robust/searcher.js';
import { Support } from '../../src/methods/robust/support.js';
import { Surface } from '../../src/methods/robust/surface.js';
import { cutTiles } from '../../src/methods/robust/tiles.js';
import { areApart, divide, isLeaf, rightOf } from '../../src/methods/robust/tree.js';
import { boxFaces, clutterBox, rectangle } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { glanceOf, moved, range } from './layouts.js';
import { sensed } from './sensors.js';

const NOISE = 0.002;
const draw = (count, parts, seed = 0) => sampleLayout({ dim: 3, noise: NOISE, parts }, count, seed);
const square = ([x, y, z], rise = 0) => rectangle([x, y, z], [1, 0, rise], [0, 1, 0]);

/** The stages up to an empty mixture. */
async function prepare(scene) {
  const [kernels, random, glance] = [createCpuKernels(), new Random(0), glanceOf(scene)];
  const cloud = await loadPacked(kernels, scene);
  const curve = await curveFor({ kernels, cloud, random }, glance);
  const sorted = await kernels.sort(cloud, curve);
  const tree = divide(sorted.keys, 3, curve.axes, 60, unitStrides(sorted.count));
  const searcher = openSearcher(
    tree,
    await kernels.bounds(sorted, tree.leaves, curve.axes),
    glance,
    0,
  );
  const hierarchy = { problem: { kernels, random }, sorted, searcher, sightings: [] };
  const survey = await sound(hierarchy);
  await finishSurvey(hierarchy, survey);
  const mixed = findMixed(tree, survey.births);
  const mixture = new Mixture(searcher, cutTiles(searcher, survey.plain, mixed));
  const em = new Em(hierarchy.problem, mixture, await kernels.pick(sorted, mixture.pick));
  const { births, plain } = survey;
  return { sorted, tree, searcher, births, plain, tiles: mixture.tiles, mixture, em };
}

/** A mixture with one surface for the whole scene, after a few steps. */
async function asOne(scene, normal, noise) {
  const { mixture, em } = await prepare(scene);
  const { mean, covariance, weight } = momentsOf(scene.positions, 3);
  mixture.seed([{ node: 0, normal, mean, covariance, count: weight, share: 0.9, noise }]);
  for (let k = 0; k < 3; k++) await em.step();
  await em.step(true);
  return { mixture, step: mixture.step };
}

function surfaceOf(part, count = 2000, seed = 0) {
  const moments = momentsOf(draw(count, [part], seed).positions, 3);
  return new Surface(
    part.plane.normal,
    { ...moments, weight: count / NOISE ** 2 },
    count,
    NOISE,
  ).refit();
}

function supportOf(surfaces) {
  const support = new Support(0, 3, 0, []);
  surfaces.forEach((surface) => support.adopt(surface));
  return support;
}

it('finds the least variance and the extents of a flat set as a full eigensystem does', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(2, 3, 5), (seed, dim) => {
      const random = new Random(seed);
      const sizes = range(dim, (k) =>
        k ? random.between(0.2, 3) : 10 ** random.between(-4, -1.5),
      );
      const rows = range(50, () => sizes.map((size) => size * random.gaussian())).map((row) =>
        row.with(0, row[0] + 0.7 * row[1]),
      );
      const { covariance } = momentsOf(rows.flat(), dim);
      const { values } = symmetricEigen(covariance, dim);
      const least = leastVariance(covariance, dim);
      const { breadth, length } = extents(covariance, dim, least);
      for (const ratio of [
        least / values[0],
        breadth ** 2 / values[1],
        length ** 2 / values.at(-1),
      ])
        expect(ratio).toBeCloseTo(1, 4);
    }),
    { seed: 1, numRuns: 100 },
  );
});

it('finds the flattest direction from a start near it, for a sheet and for a thin strip', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(1, 0.03, 1e-3), (seed, breadth) => {
      const random = new Random(seed);
      const rows = range(50, () =>
        [1e-3 * breadth, breadth, 1].map((size) => size * random.gaussian()),
      ).map(([x, y, z]) => [x + 0.7 * y - 0.2 * z, y + 0.4 * z, z]);
      const { covariance } = momentsOf(rows.flat(), 3);
      const [expected] = symmetricEigen(covariance, 3).vectors;
      const start = normalized(
        addScaled(
          expected,
          range(3, () => random.between(-1, 1)),
          0.3,
        ),
      );
      expect(norm(addScaled(flattestDirection(covariance, start), expected, -1))).toBeLessThan(
        1e-7,
      );
    }),
    { seed: 1, numRuns: 100 },
  );
});

it('gives a direction across a few points in 8D, whose covariance f32 has rounded', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const points = range(4 * 8, () => random.gaussian());
    const covariance = momentsOf(points, 8).covariance.map(Math.fround);
    const normal = flattestDirection(covariance, normalized(range(8, () => random.gaussian())));
    expect(norm(normal)).toBeCloseTo(1, 12);
    expect(Math.abs(quadraticForm(covariance, normal))).toBeLessThan(1e-6);
  }
});

it('gives points on a line some direction across it', () => {
  const along = normalized([1, 2, 3]);
  const { covariance } = momentsOf(range(9, (k) => along.map((value) => k * value)).flat(), 3);
  const normal = flattestDirection(covariance, [0, 0, 1]);
  expect(norm(normal)).toBeCloseTo(1, 12);
  expect(dot(normal, along)).toBeCloseTo(0, 12);
});

describe('the hierarchy', async () => {
  const { sorted, tree, tiles } = await prepare(
    draw(20_000, [...boxFaces([0, 0, 0], [2, 1.5, 1]), clutterBox([0, 0, 0], [2, 1.5, 1], 1)]),
  );

  it('parts each node between its children, down to small leaves', () => {
    expect([tree.first[0], tree.end[0]]).toEqual([0, sorted.count]);
    for (const node of tree.first.keys()) {
      const right = rightOf(tree, node);
      if (isLeaf(tree, node)) expect(tree.end[node] - tree.first[node]).toBeLessThanOrEqual(60);
      else
        expect([tree.first[node + 1], tree.first[right], tree.end[right]]).toEqual([
          tree.first[node],
          tree.end[node + 1],
          tree.end[node],
        ]);
    }
  });

  it('makes neighbours of all tiles that nearly touch, and of no others', () => {
    for (let tile = 0; tile < tiles.count; tile++) {
      const isNear = (other) =>
        other !== tile &&
        !areApart(
          tree,
          tiles.nodes[tile],
          tiles.nodes[other],
          0.4 * Math.min(tiles.width[tile], tiles.width[other]),
        );
      const listed = tiles.neighbours
        .slice(tiles.neighbourStarts[tile], tiles.neighbourStarts[tile + 1])
        .sort();
      expect([...listed]).toEqual([...tiles.nodes.keys()].filter(isNear));
    }
  });
});

describe('the survey', () => {
  it('measures white noise, and proposes only true planes', async () => {
    const { searcher, births } = await prepare(
      draw(20_000, [square([0, 0, 0]), square([0, 0, 1])]),
    );
    expect(Math.abs(searcher.sensor.usual / NOISE - 1)).toBeLessThan(0.2);
    expect(searcher.sensor.growth).toBeLessThan(1.3);
    // A sliver of a cell can tilt further than a broad one, but neither leaves the noise.
    const departures = births.map(({ normal: [x, y], breadth }) => Math.hypot(x, y) * breadth);
    expect(Math.max(...departures)).toBeLessThan(1.5 * NOISE);
  });

  it('sees that ripples grow with the scale', async () => {
    expect((await prepare(sensed['a rippled corner'](0))).searcher.sensor.growth).toBeGreaterThan(
      1.6,
    );
  });

  it('sees no ripples in the two faces of a thin plate', async () => {
    const plate = draw(40_000, boxFaces([0, 0, 0], [2, 1, 10 * NOISE], '-z +z'));
    expect((await prepare(plate)).searcher.sensor.growth).toBeLessThan(1.3);
  });

  it('stays coarse on a plain surface', async () => {
    const { tiles, tree } = await prepare(
      draw(150_000, [rectangle([0, 0, 0], [6, 0, 0], [0, 6, 0])]),
    );
    expect(tiles.count).toBeLessThan(tree.size.length / 6);
  });

  it('tells rounded heights from exact shelves', () => {
    const slope = moved(draw(4000, [square([0, 0, 0], 0.3)]), ([x, y, z]) => [
      x,
      y,
      Math.round(100 * z) / 100,
    ]);
    const [rounding, ...others] = axisRoundings(glanceOf(slope));
    expect([rounding.direction, others]).toEqual([[0, 0, 1], []]);
    expect(stepAt(rounding, 0.15)).toBeCloseTo(0.01, 9);
    expect(axisRoundings(glanceOf(moved(slope, ([x, y], i) => [x, y, (i % 30) / 100])))).toEqual(
      [],
    );
  });
});

it('forgets a rounding whose steps lie under the noise, and no other', async () => {
  const slope = moved(draw(4000, [square([0, 0, 0], 0.3)]), ([x, y, z]) => [
    x,
    y,
    Math.round(100 * z) / 100,
  ]);
  const floor = new NoiseFloor((await prepare(slope)).tree, glanceOf(slope), 0);
  expect(floor.forgetUnder(0.005)).toBe(false);
  expect(floor.rounded(0, [0, 0, 1])).toBeGreaterThan(0.004);
  expect(floor.forgetUnder(0.02)).toBe(true);
  expect(floor.rounded(0, [0, 0, 1])).toBeLessThan(1e-5);
});

it('takes no gap among the few outermost points for a step of rounding', () => {
  const random = new Random(0);
  const positions = Float64Array.from({ length: 3 * 4000 }, () => random.gaussian()).map(
    (value) => Math.round(100 * value) / 100,
  );
  const [rounding] = axisRoundings(glanceOf({ positions, dim: 3 }));
  for (const place of [-3.5, 0, 3.5]) expect(stepAt(rounding, place)).toBeCloseTo(0.01, 9);
});

describe('the score', () => {
  const sensor = { usual: NOISE, quiet: NOISE, growth: 1, crowding: 0.2, placeCost: 10 };

  it('asks a rough plane to stand out more from its sidebands, unless rounding made it so', () => {
    const slab = Object.assign(surfaceOf(square([0, 0, 0])), {
      gain: 2000,
      below: 300,
      above: 600,
    });
    const rough = { ...sensor, quiet: NOISE / 15 };
    expect(significance(slab, sensor, 0)).toBeGreaterThan(3);
    expect(significance(slab, rough, 0)).toBeLessThan(1);
    slab.rounding = NOISE;
    expect(significance(slab, rough, 0)).toBeGreaterThan(3);
  });

  it('takes a slab with a volume on one side for a face of that, where the cloud is crowded', () => {
    const slab = (below, above) =>
      Object.assign(surfaceOf(square([0, 0, 0]), 1250), { gain: 950, below, above });
    const crowded = { ...sensor, crowding: 1 };
    expect(significance(slab(520, 50), crowded, 0)).toBeLessThan(0.2);
    expect(significance(slab(520, 500), crowded, 0)).toBeGreaterThan(3);
    expect(significance(slab(520, 50), { ...sensor, crowding: 0 }, 0)).toBeGreaterThan(3);
  });

  it("takes the noise of a slab's place where the sensor's is unknown", () => {
    const slab = (placeNoise) =>
      Object.assign(surfaceOf(square([0, 0, 0]), 400), {
        gain: 300,
        below: 150,
        above: 150,
        placeNoise,
      });
    const unknown = { ...sensor, quiet: 0, crowding: 1 };
    expect(significance(slab(NOISE), unknown, 0)).toBeGreaterThan(3);
    expect(significance(slab(NOISE / 8), unknown, 0)).toBeLessThan(0.2);
  });

  it('keeps the stronger of two surfaces that make each other needless', () => {
    const support = supportOf(
      [150, 140].map((gain, seed) =>
        Object.assign(surfaceOf(square([0, 0, 0]), 600, seed), { gain, covered: 590, age: 2 }),
      ),
    );
    const contacts = new Contacts(0);
    contacts.add(0, 1, 300);
    for (const surface of support.surfaces)
      expect(significance(surface, sensor, 600)).toBeLessThan(1);
    prune(support.surfaces, contacts, sensor, true);
    expect(support.living.map(({ gain }) => gain)).toEqual([150]);
  });

  const left = surfaceOf(square([0, 0, 0]));

  it.each([
    ['one plane', square([1, 0, 0]), true],
    ['a step of one deviation', square([1, 0, NOISE]), true],
    ['a step of ten', square([1, 0, 10 * NOISE]), false],
    ['a bend of three degrees', square([1, 0, 0], 0.05), false],
  ])('judges halves with %s', (_, part, merges) =>
    expect(mergeRatio(left, surfaceOf(part, 2000, 1), 0) < 1).toBe(merges),
  );

  it.each([
    [4, true],
    [7, false],
  ])('judges layers %i deviations apart', (gap, merges) =>
    expect(mergeRatio(left, surfaceOf(square([0, 0, gap * NOISE]), 2000, 1), Infinity) < 1).toBe(
      merges,
    ),
  );

  it('lets a rough surface take a small face that lies along it, but not one that folds out of it', () => {
    const rough = surfaceOf(square([0, 0, 0]));
    rough.moments.covariance[8] *= 6;
    rough.refit();
    const face = (rise) =>
      surfaceOf(rectangle([0.5, 0, -rise / 2], [16 * NOISE, 0, rise], [0, 0.3, 0]), 200, 1);
    expect(mergeRatio(rough, face(0), 0)).toBeLessThan(0.5);
    // Without the fold, the ratio is under 1.
    expect(mergeRatio(rough, face(14 * NOISE), 0)).toBeGreaterThan(1.5);
  });

  it('keeps a smooth surface from a far rougher one of its size, but lets it take a rough scrap', () => {
    const ground = (count) => {
      const surface = surfaceOf(square([1, 0, 0]), count, 1);
      surface.moments.covariance[8] *= 400;
      surface.noise *= 20;
      return surface;
    };
    // Both are weighed by the cloud's usual noise, which is the rough ground's.
    const ratioWith = (count) => {
      const [lake, shore] = [surfaceOf(square([0, 0, 0])), ground(count)];
      for (const { moments } of [lake, shore]) moments.weight /= 400;
      return mergeRatio(lake.refit(), shore.refit(), 0);
    };
    expect(ratioWith(2000)).toBeGreaterThan(1);
    expect(ratioWith(40)).toBeLessThan(1);
  });

  it('passes over only such merges as it would refuse', () => {
    const parts = range(40, (k) =>
      surfaceOf(square([1, 0, 0], 0.001 * k * k), 20 + 20 * (k % 5), k),
    );
    const askew = parts.filter((part) => areAskew(left, part));
    expect(askew.length).toBeGreaterThan(10);
    for (const part of askew)
      for (const mingling of [0, Infinity])
        expect(mergeRatio(left, part, mingling)).toBeGreaterThan(1);
  });

  it('asks more of a distant surface that has many rivals', () => {
    const [near, far] = [
      surfaceOf(square([0, 0, 0]), 40),
      surfaceOf(square([5, 0, 0], 0.004), 40, 1),
    ];
    expect(detachedRatio(near, far, 1000)).toBeGreaterThan(2 * detachedRatio(near, far, 1));
  });

  it('lets a warp excuse a step to a distant part, but not among many rivals', () => {
    const warped = surfaceOf({ ...rectangle([0, 0, 0], [9, 0, 0], [0, 9, 0]), noise: 3 * NOISE });
    const part = surfaceOf(square([12, 0, 2 * NOISE]), 100, 1);
    expect(detachedRatio(warped, part, 1)).toBeLessThan(1);
    expect(detachedRatio(warped, part, 200)).toBeGreaterThan(1);
  });
});

it('cuts a sparse scan into smaller tiles where planes meet', async () => {
  const parts = range(4, (k) => rectangle([3 * k, 0, k % 2], [3, 0, (-1) ** k], [0, 12, 0]));
  const { tree, tiles, sorted, searcher, plain } = await prepare(draw(30_000, parts));
  const coarse = cutTiles(searcher, plain, new Uint8Array(plain.length));
  const cut = coarse.nodes.filter((node) => !tiles.nodes.includes(node));
  expect(cut.length).toBeGreaterThan(5);
  const faceAt = (i) => Math.floor(sorted.points.positions[3 * i] / 3);
  const isFolded = (node) =>
    new Set(range(tree.end[node] - tree.first[node], (i) => faceAt(tree.first[node] + i))).size > 1;
  const foldedShare = (nodes) => nodes.filter(isFolded).length / nodes.length;
  expect(foldedShare(coarse.nodes)).toBeLessThan(0.4);
  expect(foldedShare(cut)).toBeGreaterThan(0.8);
});

describe('the moves', () => {
  it('merges a chain of patches up to its bend', () => {
    const support = supportOf(
      range(8, (k) => surfaceOf(square([k, 0, Math.max(0, k - 5) * 0.3], k < 5 ? 0 : 0.3), 500, k)),
    );
    const contacts = new Contacts(0);
    for (let k = 1; k < 8; k++) contacts.add(k - 1, k, 0);
    expect(merge(support, contacts).size).toBe(1);
    expect(support.living.map(({ count }) => count)).toEqual([2500, 1500]);
  });

  it.each([
    ['a sparse plane', 0, 0, [430]],
    ['the face of a volume', 600, 0, [430]],
    ['a slice of one', 600, 600, [200, 200]],
  ])('lets %s join the distant faces that it passes, or not', (_, below, above, counts) => {
    const between = surfaceOf(rectangle([0, 0, 0], [20, 0, 0], [0, 20, 0]), 30);
    const support = supportOf([
      Object.assign(between, { below, above }),
      ...[0, 19].map((place) => surfaceOf(square([place, place, 0]), 200, place)),
    ]);
    const contacts = new Contacts(0);
    for (const face of [1, 2]) contacts.add(0, face, 0);
    moveSurfaces({ support, contacts, cut: Infinity, searcher: {} }, false, false);
    expect(support.living.map(({ count }) => count)).toEqual(counts);
  });

  it.each([
    [true, 3],
    [false, 2],
  ])('leaves coplanar faces apart if a wing stands between them: %s', (touches, left) => {
    const wing = surfaceOf(rectangle([2, 0, 0], [0, 1, 0], [0, 0, 1]));
    const support = supportOf([
      surfaceOf(square([0, 0, 0])),
      surfaceOf(square([3, 0, 0]), 2000, 1),
      wing,
    ]);
    joinCoplanar(support.living, touches ? [[wing], [wing], []] : [[], [], []]);
    expect(support.living).toHaveLength(left);
  });

  it.each([
    [0, 1],
    [40, 2],
  ])('joins a far coplanar face unless many others lie nearer: %i', (others, left) => {
    const pair = [0, 8].map((x, k) => surfaceOf(square([x, 0, 0]), 300, k));
    const rivals = range(others, (k) => surfaceOf(square([4, 2, 1 + 0.1 * k]), 100, k));
    const support = supportOf([...pair, ...rivals]);
    joinCoplanar(
      support.living,
      support.surfaces.map(() => []),
    );
    expect(support.living).toHaveLength(others + left);
  });

  it('cuts a shallow ridge along its crest', async () => {
    const { mixture, step } = await asOne(
      draw(8000, [square([-1, 0, -0.03], 0.03), square([0, 0, 0], -0.03)]),
      [0, 0, 1],
      0.01,
    );
    const [{ ratio, parts }] = findCuts(mixture, step);
    expect(ratio).toBeGreaterThan(1.2);
    expect(parts.map(({ moments }) => Math.round(2 * moments.mean[0])).sort()).toEqual([-1, 1]);
  });

  it('peels three layers apart', async () => {
    const { step } = await asOne(
      draw(
        3000,
        range(3, (k) => rectangle([0, 0, 0.02 * k], [8, 0, 0], [0, 8, 0])),
      ),
      [0, 0, 1],
      0.017,
    );
    const [{ parts }] = findLayers(step);
    expect(parts.map(({ moments }) => Math.round(moments.mean[2] / 0.02) + 0).sort()).toEqual([
      0, 1, 2,
    ]);
  });

  it('gives birth among the leftovers', async () => {
    const { mixture, births, em } = await prepare(
      draw(6000, [square([0, 0, 0]), square([0, 0, 1])]),
    );
    mixture.seed(births.filter(({ mean }) => mean[2] < 0.5));
    await em.step();
    await em.step();
    await em.giveBirth(1, false);
    expect(mixture.support.living.some(({ moments }) => Math.abs(moments.mean[2] - 1) < 0.01)).toBe(
      true,
    );
  });

  it('kills a slice of clutter', async () => {
    const { mixture } = await asOne(
      draw(6000, [clutterBox([0, 0, 0], [1, 1, 1], 1)]),
      [0, 0, 1],
      0.03,
    );
    prune(mixture.support.surfaces, mixture.contacts, mixture.searcher.sensor, true);
    expect(mixture.support.living).toEqual([]);
  });
});
