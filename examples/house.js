// A made-up scan of a house and a tree, in metres, with z up. It has seven planes: the ground, four walls and two roofs.

const outsideHouse = ([x, y]) => Math.abs(x) > 5 || Math.abs(y) > 3;
const outsideWindows = ([x, , z]) => Math.abs(Math.abs(x) - 2.5) > 1 || Math.abs(z - 2) > 0.8;
const underRoof = ([, y, z]) => z < 6 - (2 / 3) * Math.abs(y);

// Each is a corner, two edges, and which of its points to keep.
const SURFACES = [
  [[-9, -7, 0], [18, 0, 0], [0, 14, 0], outsideHouse],
  [[-5, -3, 0], [10, 0, 0], [0, 0, 4], outsideWindows],
  [[-5, 3, 0], [10, 0, 0], [0, 0, 4], outsideWindows],
  [[-5, -3, 0], [0, 6, 0], [0, 0, 6], underRoof],
  [[5, -3, 0], [0, 6, 0], [0, 0, 6], underRoof],
  [[-5, -3, 4], [10, 0, 0], [0, 3, 2], () => true],
  [[-5, 3, 4], [10, 0, 0], [0, -3, 2], () => true],
];

export function house(density = 100) {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const gaussian = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const positions = [];
  for (const [corner, a, b, keep] of SURFACES) {
    for (let i = 0; i < density * Math.hypot(...a) * Math.hypot(...b); i++) {
      const [u, v] = [random(), random()];
      const point = corner.map((value, k) => value + u * a[k] + v * b[k] + 0.01 * gaussian());
      if (keep(point)) positions.push(...point);
    }
  }
  for (let i = 0; i < 20 * density; i++)
    positions.push(...[-7.5, -4.5, 3].map((value) => value + 0.6 * gaussian()));
  return { positions: Float32Array.from(positions), dim: 3 };
}
