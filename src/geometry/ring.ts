/** A closed polygon in the plane: x and y of each vertex in turn, the first not repeated. */
export type Ring = readonly number[];

/** Positive where the ring runs anticlockwise. */
export function signedArea(ring: Ring): number {
  let sum = 0;
  for (let i = 4; i < ring.length; i += 2) {
    sum +=
      (ring[i - 2] - ring[0]) * (ring[i + 1] - ring[1]) -
      (ring[i] - ring[0]) * (ring[i - 1] - ring[1]);
  }
  return sum / 2;
}

/** Of an outline less its holes. */
export function areaOf(rings: readonly Ring[]): number {
  let sum = 0;
  for (const ring of rings) sum += signedArea(ring);
  return sum;
}

export function centroidOf(ring: Ring): [x: number, y: number] {
  const sixfold = 6 * signedArea(ring);
  let [x, y] = [0, 0];
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const twice = ring[j] * ring[i + 1] - ring[i] * ring[j + 1];
    x += twice * (ring[j] + ring[i]);
    y += twice * (ring[j + 1] + ring[i + 1]);
  }
  return [x / sixfold, y / sixfold];
}

export function perimeter(ring: Ring): number {
  let sum = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    sum += Math.sqrt((ring[i] - ring[j]) ** 2 + (ring[i + 1] - ring[j + 1]) ** 2);
  }
  return sum;
}

/** The step for each vertex that moves both its edges one unit to their right. It is cut short at a sharp corner. */
export function outwardOf(ring: Ring): number[] {
  const size = ring.length;
  const outward: number[] = [];
  for (let i = 0; i < size; i += 2) {
    const p = (i || size) - 2,
      q = (i + 2) % size;
    const ax = ring[i] - ring[p],
      ay = ring[i + 1] - ring[p + 1],
      bx = ring[q] - ring[i],
      by = ring[q + 1] - ring[i + 1];
    const a = Math.sqrt(ax * ax + ay * ay),
      b = Math.sqrt(bx * bx + by * by);
    const mitre = Math.max(0.25, 1 + (ax * bx + ay * by) / (a * b));
    outward.push((ay / a + by / b) / mitre, -(ax / a + bx / b) / mitre);
  }
  return outward;
}

/** Least x and y, then greatest x and y. */
export function bounds(points: ArrayLike<number>): [number, number, number, number] {
  let left = Infinity,
    bottom = Infinity,
    right = -Infinity,
    top = -Infinity;
  for (let i = 0; i < points.length; i += 2) {
    left = Math.min(left, points[i]);
    right = Math.max(right, points[i]);
    bottom = Math.min(bottom, points[i + 1]);
    top = Math.max(top, points[i + 1]);
  }
  return [left, bottom, right, top];
}

export function contains(ring: Ring, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    if (ring[i + 1] > y === ring[j + 1] > y) continue;
    if (x < ring[i] + ((y - ring[i + 1]) * (ring[j] - ring[i])) / (ring[j + 1] - ring[i + 1]))
      inside = !inside;
  }
  return inside;
}

/** The distance to the ring's nearest edge, from inside or outside. */
export function distanceTo(ring: Ring, x: number, y: number): number {
  let least = Infinity;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const dx = ring[i] - ring[j],
      dy = ring[i + 1] - ring[j + 1],
      px = x - ring[j],
      py = y - ring[j + 1];
    const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, (px - along * dx) ** 2 + (py - along * dy) ** 2);
  }
  return Math.sqrt(least);
}

/** Whether an edge of `a` passes through an edge of `b`, which may be the same ring. Touching is not crossing. */
export function crosses(a: Ring, b: Ring): boolean {
  const side = (edge: Ring, from: number, to: number, ring: Ring, at: number): number =>
    (edge[to] - edge[from]) * (ring[at + 1] - edge[from + 1]) -
    (edge[to + 1] - edge[from + 1]) * (ring[at] - edge[from]);
  for (let i = 0, j = a.length - 2; i < a.length; j = i, i += 2) {
    for (let k = 0, l = b.length - 2; k < (a === b ? i : b.length); l = k, k += 2) {
      if (
        side(a, j, i, b, l) * side(a, j, i, b, k) < 0 &&
        side(b, l, k, a, j) * side(b, l, k, a, i) < 0
      )
        return true;
    }
  }
  return false;
}
