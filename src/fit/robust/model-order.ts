// Which planes the mixture keeps.
import { dot } from '../../manifold/vector.js';
import { meanSquare, pooled } from '../../math/moments.js';
import { createComponent, isThick, noiseVariance, usualOf, type Component } from './component.js';
import { agglomerate, layering, NEAR, offPlane, roughlyCoplanar, runsAlong, separation, thicknessOf, type Sheet } from './coplanar.js';
import type { NoiseLimits } from './noise-limits.js';

/** A plane is at least this many noise scales broad, as a standard deviation. */
const FLATNESS = 3.5;
/** While the search goes on, planes not yet found count as clutter, so a plane needs only this much prominence. */
const PROVISIONAL = 0.25;
/** Coplanar parts whose noise differs by more than this factor, or that are not `NEAR`, stay apart and only share a label. */
const ALIKE = 2.5;

export function alike(a: Component, b: Component): boolean {
  return a.scale < ALIKE * b.scale && b.scale < ALIKE * a.scale;
}

/** Whether `fine` is a less noisy part of the same surface as `wide`, and not just something within its slab. */
export function isFinerPart(fine: Sheet, wide: Sheet): boolean {
  return fine.moments.weight > wide.moments.weight / 5 && runsAlong(fine, wide, wide.scale / 2) && meanSquare(wide.moments, fine.normal, fine.moments.mean) < 2 * thicknessOf(wide) ** 2;
}

/** Makes one plane of those that have grown over the same surface. */
export function merged(planes: readonly Component[], limits: NoiseLimits): Component[] {
  const usual = usualOf(planes, 'scale');
  return agglomerate(
    planes,
    (a, b) => {
      // Slabs of the caller's width cannot overlap.
      if (limits.halfWindow !== undefined && runsAlong(b, a, 1.5 * limits.halfWindow) && separation(a, b) < NEAR / 2) return 0;
      if (!roughlyCoplanar(a, b)) return Infinity;
      const unlike = Math.max(a.scale / b.scale, b.scale / a.scale);
      // A new fine plane gets time to starve the wide one that it lies in.
      if (unlike > 1.3 && Math.min(a.age, b.age) < 3 && Math.max(a.age, b.age) >= 3) return Infinity;
      if (!(separation(a, b) < NEAR)) return Infinity;
      const cost = alike(a, b) ? offPlane(a, b) : Infinity;
      return cost < 1 ? cost : layering(a, b, usual);
    },
    (a, b) => ({ ...createComponent(pooled(a.moments, b.moments), limits, [a, b]), whole: a.whole || b.whole }),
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
    if (planes.some((other) => other.scale * ALIKE < plane.scale && !other.settled && liesIn(other, plane, 2.5 * plane.scale))) plane.trust = 0;
  }
}

/** Whether two planes run through many of the same points. */
function rivals(a: Component, b: Component): boolean {
  const near = (from: Component, to: Component): boolean => meanSquare(from.moments, to.normal, to.origin) < (2 * to.cut) ** 2;
  return near(a, b) || near(b, a);
}

/** Drops planes that are not flat, not prominent, or not needed. */
export function pruned(planes: readonly Component[], population: number, strict: boolean): Component[] {
  const unexplained = planes.reduce((rest, plane) => rest - plane.mass, population);
  const kept: Component[] = [];
  const needless: Component[] = [];
  for (const plane of [...planes].sort((a, b) => a.gain - b.gain)) {
    const dim = plane.normal.length;
    const judged = plane.age >= 2;
    if (plane.prominence < PROVISIONAL / 4) continue;
    // Where planes explain nearly everything, there is too little clutter for one of them to be a fluke of it.
    const lenient = plane.mass >= 5 * dim ? Math.min(1, Math.max(0.4, unexplained / plane.mass / 2)) : 1;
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

/** Objects that happen to line up make a slab that is far rougher than the scene's `usual` noise, hardly flat, and lumpy. */
export function isJumble(plane: Component, usual: number, population: number): boolean {
  // A short arc of something round just passes every other test.
  if (plane.mass < population / 100 && plane.breadth < 12 * plane.scale && plane.prominence < 2) return true;
  const doubtful = plane.warp > 0 || plane.mass < population / 200;
  return plane.scale > (doubtful ? 1.25 : 8) * usual && plane.breadth < Math.min(doubtful ? 9 : 5, (4 * plane.scale) / usual) * plane.scale;
}

/** The points of a warped scan are not independent, so chance makes stronger planes there. Nor is any real part of it exact. */
export function isFluke(plane: Component, usual: number): boolean {
  return plane.prominence < 2 || plane.scale < usual / 50;
}

/** Whether `inner` lies within `distance` of `outer` and over its ground. */
function liesIn(inner: Component, outer: Component, distance: number): boolean {
  if (meanSquare(inner.moments, outer.normal, outer.origin) > distance * distance) return false;
  const { support, tangents, origin } = outer;
  const [u, v] = [0, 1].map((k) => (tangents[k] ? dot(tangents[k], inner.moments.mean) - dot(tangents[k], origin) : 0));
  const [column, row] = [Math.floor((u - support.left) / support.cell), Math.floor((v - support.bottom) / support.cell)];
  return column >= 0 && column < support.columns && support.peak[row * support.columns + column] >= support.bulk;
}

/** Whether `sheet` is the tail of `plane` in a place where that is noisier than elsewhere: fainter, and with no gap between them. */
export function isTail(sheet: Component, plane: Component): boolean {
  const distance = 3.4 * (sheet.scale + plane.scale);
  const fainter = sheet.support.bulk < plane.support.bulk / 2 && sheet.mass < plane.mass / 2 && sheet.scale < ALIKE * plane.scale;
  return fainter && runsAlong(sheet, plane, distance) && liesIn(sheet, plane, distance);
}

/**
 * Whether a plane is only the haze about others: a flat volume of clutter with finer planes inside,
 * or a faint sheet made of another plane's tails. It stays in the mixture, so that it is not found again, and gets no label.
 */
export function isHaze(plane: Component, planes: readonly Component[]): boolean {
  const others = planes.filter((other) => other !== plane);
  if (isThick(plane)) {
    const inside = others.filter((other) => other.scale < plane.scale / 4 && liesIn(other, plane, 2.5 * plane.scale) && !isFinerPart(other, plane));
    // A facade with its relief has finer planes inside as well, but its residuals have a shape and it outweighs them.
    if (inside.reduce((sum, other) => sum + other.mass, 0) > plane.mass * (plane.warp > 0 ? 2 : 0.05)) return true;
  }
  return others.some((other) =>
    plane.support.bulk < 0.15 * other.support.bulk && plane.mass < other.mass && liesIn(plane, other, 1.5 * other.cut + 2 * plane.scale));
}
