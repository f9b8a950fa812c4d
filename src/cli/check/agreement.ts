/** The share of points that two labellings put together, once their planes are paired off by overlap. -1 pairs only with itself. */
export function agreement(a: Int32Array, b: Int32Array): number {
  const width = b.reduce((most, label) => Math.max(most, label + 1), 0);
  const overlaps = new Map<number, number>();
  let agreed = 0;
  for (let i = 0; i < a.length; i++) {
    if (a[i] < 0 && b[i] < 0) agreed++;
    if (a[i] < 0 || b[i] < 0) continue;
    const pair = a[i] * width + b[i];
    overlaps.set(pair, (overlaps.get(pair) ?? 0) + 1);
  }
  const [pairedA, pairedB] = [new Set<number>(), new Set<number>()];
  for (const [pair, count] of [...overlaps].sort(([, x], [, y]) => y - x)) {
    const [inA, inB] = [Math.floor(pair / width), pair % width];
    if (pairedA.has(inA) || pairedB.has(inB)) continue;
    pairedA.add(inA);
    pairedB.add(inB);
    agreed += count;
  }
  return agreed / a.length;
}
