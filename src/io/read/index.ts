import type { PointFile, PointSource, ReadOptions } from './types.js';

export type { PointFile, PointFormat, PointSource, ReadOptions } from './types.js';

/** Reads LAS, LAZ, COPC, PLY, PCD, NumPy or a text table. The readers load on first use. */
export async function readPoints(
  source: PointSource,
  options: ReadOptions = {},
): Promise<PointFile> {
  const { readSource } = await import('./read.js');
  return readSource(source, options);
}
