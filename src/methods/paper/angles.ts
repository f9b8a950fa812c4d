// The hyperspherical map between a unit normal and its dim - 1 angles (the paper's Section 4 and Appendix A.3).

/** The unit vector at some angles, in radians: the first from -π to π, the others from -π/2 to π/2. */
export function anglesToNormal(angles: ArrayLike<number>): number[] {
  const normal = new Array<number>(angles.length + 1);
  let length = 1;
  for (let k = angles.length; k > 0; k--) {
    normal[k] = length * Math.sin(angles[k - 1]);
    length *= Math.cos(angles[k - 1]);
  }
  normal[0] = length;
  return normal;
}

/** The angles of a vector of any length above 0. The inverse of `anglesToNormal`. */
export function normalToAngles(normal: ArrayLike<number>): number[] {
  const angles: number[] = [];
  // Only the first angle sees a sign here, which is what gives it the whole circle.
  let length = normal[0];
  for (let k = 1; k < normal.length; k++) {
    angles.push(Math.atan2(normal[k], length));
    length = Math.hypot(length, normal[k]);
  }
  return angles;
}
