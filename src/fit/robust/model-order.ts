// Which planes the mixture keeps.
import { meanSquare, pooled } from '../../math/moments.js';
import {
  alike,
  ALIKE,
  createComponent,
  isThick,
  liesIn,
  noiseVariance,
  usualOf,
  type Component,
} from './component.js';
import {
  agglomerate,
  layering,
  NEAR,
  offPlane,
  roughlyCoplanar,
  runsAlong,
  separation,
} from './coplanar.js';
import type { NoiseLimits } from './noise-limits.js';

/** A plane is at least this many noise scales broad, as a standard deviation. */
const FLATNESS = 3.5;
/** While the search goes on, planes not yet found count as clutter, so a plane needs only this much prominence. */
const PROVISIONAL = 0.25;

/** Makes one plane of those that have grown over the same surface. */
export function merged(planes: readonly Component[], limits: NoiseLimits): Component[] {
  const usual = usualOf(planes, 'scale');
  return agglomerate(
    planes,
    (a, b) => {
      // Slabs of the caller's width cannot overlap.
      if (
        limits.halfWindow !== undefined &&
        runsAlong(b, a, 1.5 * limits.halfWindow) &&
        separation(a, b) < NEAR / 2
      )
        return 0;
      if (!roughlyCoplanar(a, b)) return Infinity;
      const unlike = Math.max(a.scale / b.scale, b.scale / a.scale);
      // A new fine plane gets time to starve the wide one that it lies in.
      if (unlike > 1.3 && Math.min(a.age, b.age) < 3 && Math.max(a.age, b.age) >= 3)
        return Infinity;
      if (!(separation(a, b) < NEAR)) return Infinity;
      const cost = alike(a, b) ? offPlane(a, b) : Infinity;
      return cost < 1 ? cost : layering(a, b, usual);
    },
    (a, b) => ({
      ...createComponent(pooled(a.moments, b.moments), limits, [a, b]),
      whole: a.whole || b.whole,
      warp: a.warp,
    }),
  );
}

export function isFlat(plane: Component, least = FLATNESS): boolean {
  // A caller's window may be much wider than the plane's points are spread.
  const measured = Math.sqrt(noiseVariance(plane.moments, plane.normal));
  return plane.breadth >= least * Math.max(Math.min(measured, plane.scale), plane.scale / 1.5);
}

/** A thick plane that is much noisier than the scene's `usual` may be finer planes that are not yet resolved. */
export function isBlur(plane: Component, usual: number): boolean {
  return isThick(plane) && plane.scale > 3 * usual;
}

/** Lets fine planes grow through the thick ones that they lie in, as they would through clutter. */
export function yieldToFiner(planes: readonly Component[]): void {
  for (const plane of planes.filter(isThick)) {
    if (
      planes.some(
        (other) =>
          other.scale * ALIKE < plane.scale &&
          !other.settled &&
          liesIn(other, plane, 2.5 * plane.scale),
      )
    )
      plane.trust = 0;
  }
}

/** Whether two planes run through many of the same points. */
function rivals(a: Component, b: Component): boolean {
  const near = (from: Component, to: Component): boolean =>
    meanSquare(from.moments, to.normal, to.origin) < (2 * to.cut) ** 2;
  return near(a, b) || near(b, a);
}

/** Drops planes that are not flat, not prominent, or not needed. */
export function pruned(
  planes: readonly Component[],
  population: number,
  strict: boolean,
): Component[] {
  const unexplained = planes.reduce((rest, plane) => rest - plane.mass, population);
  const kept: Component[] = [];
  const needless: Component[] = [];
  for (const plane of [...planes].sort((a, b) => a.gain - b.gain)) {
    const dim = plane.normal.length;
    const judged = plane.age >= 2;
    if (plane.prominence < PROVISIONAL / 4) continue;
    // Where planes explain nearly everything, there is too little clutter for one of them to be a fluke of it.
    const lenient =
      plane.mass >= 5 * dim ? Math.min(1, Math.max(0.4, unexplained / plane.mass / 2)) : 1;
    const needed = strict ? lenient : PROVISIONAL;
    if (judged && (!isFlat(plane) || plane.prominence < needed)) continue;
    // Two planes can each be needless only because of the other, so rivals go one at a time.
    const price = ((dim + 2) * Math.log(plane.mass)) / 2 + dim;
    if (judged && plane.gain < price && needless.every((other) => !rivals(plane, other))) {
      needless.push(plane);
      continue;
    }
    kept.push(plane);
  }
  return kept;
}
