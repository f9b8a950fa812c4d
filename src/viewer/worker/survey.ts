// What a small sample tells about how to show a cloud.

function quantiles(values: number[], ...shares: number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return shares.map((share) => sorted[Math.round(share * (sorted.length - 1))] ?? 0);
}

/** The points that are not far strays, and the ball around their box. */
export function bodyOf(sample: number[][]): { body: number[][]; centre: number[]; radius: number } {
  // Scanners write 0,0,0 for a ray that did not return.
  const returned = sample.filter((point) => point.some(Boolean));
  const ranges = [0, 1, 2].map((k) =>
    quantiles(
      returned.map((point) => point[k]),
      0.02,
      0.98,
    ),
  );
  const reach = 0.3 * Math.max(...ranges.map(([low, high]) => high - low));
  const body = returned.filter((point) =>
    ranges.every(([low, high], k) => point[k] >= low - reach && point[k] <= high + reach),
  );
  const box = [0, 1, 2].map((k) =>
    quantiles(
      body.map((point) => point[k]),
      0,
      1,
    ),
  );
  return {
    body,
    centre: box.map(([low, high]) => low / 2 + high / 2),
    radius: Math.hypot(...box.map(([low, high]) => high / 2 - low / 2)) || 1,
  };
}

/** Whether the points fill a cone about +z from the origin, as a depth camera's do. Such a camera has y down. */
export function seenFromOrigin(body: number[][]): boolean {
  if (body.length < 100 || body.some((point) => point[2] <= 0)) return false;
  const [near, far] = quantiles(
    body.map((point) => point[2]),
    0.01,
    0.99,
  );
  return (
    far > 1.2 * near &&
    [0, 1].every((k) => {
      const [low, high] = quantiles(
        body.map((point) => point[k] / point[2]),
        0.002,
        0.998,
      );
      return low > -1.2 && low < 0 && high > 0 && high < 1.2 && high - low > 0.3;
    })
  );
}

const PROBES = 200;
const NEIGHBOURS = 40_000;

/** The gap that most of these shuffled points are within of a neighbour, if they lie on surfaces. */
export function spacingOf(positions: Float32Array): number {
  const count = positions.length / 3,
    searched = Math.min(count, NEIGHBOURS);
  const gaps = Array.from({ length: Math.min(count, PROBES) }, (_, probe) => {
    const [x, y, z] = positions.subarray(3 * probe, 3 * probe + 3);
    let least = 1;
    for (let at = 0; at < 3 * searched; at += 3) {
      const square =
        (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2;
      if (square > 0 && square < least) least = square;
    }
    return Math.sqrt((least * searched) / count);
  });
  return quantiles(gaps, 0.7)[0];
}
