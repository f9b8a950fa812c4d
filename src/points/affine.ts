// 3D affine transforms as 16 column-major numbers.
import { dot, type Vector } from '../manifold/vector.js';

export const IDENTITY: readonly number[] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export function isAffine(matrix: unknown): matrix is Vector {
  if (typeof matrix !== 'object' || (matrix as Vector | null)?.length !== 16) return false;
  const m = Array.from(matrix as Vector);
  // A product of inverses leaves rounding in the last row.
  return (
    m.every(Number.isFinite) &&
    [m[3], m[7], m[11], m[15] - 1].every((value) => Math.abs(value) < 1e-6)
  );
}

/** The rows of the linear part's inverse. They are not finite where it has none. */
export function inverseRows(matrix: Vector): number[][] {
  const cross = (a: number, b: number): number[] =>
    [0, 1, 2].map(
      (k) =>
        matrix[a + ((k + 1) % 3)] * matrix[b + ((k + 2) % 3)] -
        matrix[a + ((k + 2) % 3)] * matrix[b + ((k + 1) % 3)],
    );
  const rows = [cross(4, 8), cross(8, 0), cross(0, 4)];
  const determinant = dot(rows[0], matrix);
  return rows.map((row) => row.map((value) => value / determinant));
}

/** The most that the transform lengthens a coordinate axis. */
export function stretch(matrix: Vector): number {
  return Math.max(...[0, 4, 8].map((at) => Math.hypot(matrix[at], matrix[at + 1], matrix[at + 2])));
}
