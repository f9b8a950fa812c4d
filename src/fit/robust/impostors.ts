// Components that the likelihood wants and that are no surface of their own.
import { meanSquare } from '../../math/moments.js';
import { ALIKE, isThick, liesIn, type Component } from './component.js';
import { runsAlong, thicknessOf, type Sheet } from './coplanar.js';

/** Whether `fine` is a less noisy part of the same surface as `wide`, and not just something within its slab. */
export function isFinerPart(fine: Sheet, wide: Sheet): boolean {
  if (fine.moments.weight <= wide.moments.weight / 5 || !runsAlong(fine, wide, wide.scale / 2))
    return false;
  return meanSquare(wide.moments, fine.normal, fine.moments.mean) < 2 * thicknessOf(wide) ** 2;
}

/** Objects that happen to line up make a slab that is far rougher than the scene's `usual` noise, hardly flat, and lumpy. */
export function isJumble(plane: Component, usual: number, population: number): boolean {
  // A short arc of something round just passes every other test.
  if (plane.mass < population / 100 && plane.breadth < 12 * plane.scale && plane.prominence < 2)
    return true;
  const doubtful = plane.warp > 0 || plane.mass < population / 200;
  return (
    plane.scale > (doubtful ? 1.25 : 8) * usual &&
    plane.breadth < Math.min(doubtful ? 9 : 5, (4 * plane.scale) / usual) * plane.scale
  );
}

/** The points of a warped scan are not independent, so chance makes stronger planes there. Nor is any real part of it exact. */
export function isFluke(plane: Component, usual: number): boolean {
  return plane.prominence < 2 || plane.scale < usual / 50;
}

/** Whether `sheet` is the tail of `plane` in a place where that is noisier than elsewhere: fainter, and with no gap between them. */
export function isTail(sheet: Component, plane: Component): boolean {
  const distance = 3.4 * (sheet.scale + plane.scale);
  const fainter =
    sheet.support.bulk < plane.support.bulk / 2 &&
    sheet.mass < plane.mass / 2 &&
    sheet.scale < ALIKE * plane.scale;
  return fainter && runsAlong(sheet, plane, distance) && liesIn(sheet, plane, distance);
}

/**
 * Whether a plane is only the haze about others: a flat volume of clutter with finer planes inside,
 * or a faint sheet made of another plane's tails. It stays in the mixture, so that it is not found again, and gets no label.
 */
export function isHaze(plane: Component, planes: readonly Component[]): boolean {
  const others = planes.filter((other) => other !== plane);
  if (isThick(plane)) {
    const inside = others.filter(
      (other) =>
        other.scale < plane.scale / 4 &&
        liesIn(other, plane, 2.5 * plane.scale) &&
        !isFinerPart(other, plane),
    );
    // A facade with its relief has finer planes inside as well, but its residuals have a shape and it outweighs them.
    if (
      inside.reduce((sum, other) => sum + other.mass, 0) >
      plane.mass * (plane.warp > 0 ? 2 : 0.05)
    )
      return true;
  }
  return others.some(
    (other) =>
      plane.support.bulk < 0.15 * other.support.bulk &&
      plane.mass < other.mass &&
      liesIn(plane, other, 1.5 * other.cut + 2 * plane.scale),
  );
}
