import { Random, stratifiedIndices } from '../../math/random.js';
import type { FitResult, Hyperplane } from '../../types.js';
import { utf8, type ByteChunks } from './bytes.js';
import type { LabelledPoints } from './labelled.js';
import { planeColor } from './palette.js';

interface Dot {
  x: number;
  y: number;
  label: number;
}

/** The part of one axis in view, and its length in pixels. */
interface AxisRange {
  low: number;
  high: number;
  pixels: number;
}

/** More than this makes a file slow to open and shows nothing new. */
const MAX_DOTS = 20_000;
const MAX_LEGEND = 24;
const PLOT_SIZE = 640;
const TOP = 48;
const ROW = 20;

/** A plot of a 2D fit, with one scale on both axes. */
export async function* encodeSvg(result: FitResult, points: LabelledPoints): ByteChunks {
  const dots = await thinned(points);
  const [across, up] = ranges(dots);
  const x = (value: number): number =>
    round(((value - across.low) / (across.high - across.low)) * across.pixels);
  const y = (value: number): number => round(((up.high - value) / (up.high - up.low)) * up.pixels);
  const lines = result.hyperplanes;
  const left = 24 + 7 * Math.max(...ticks(up).map((tick) => tick.length));
  const entries = legend(lines, points.count);
  const width = left + across.pixels + 220;
  const height = TOP + Math.max(up.pixels, ROW * entries.length) + 40;
  const title = `${lines.length} ${lines.length === 1 ? 'line' : 'lines'} in ${grouped(points.count)} points`;
  const shown = dots.filter(
    (dot) => dot.x >= across.low && dot.x <= across.high && dot.y >= up.low && dot.y <= up.high,
  );

  // A round cap on a path of no length is the shortest way to write a dot.
  const paths = new Array<string>(lines.length + 1).fill('');
  for (const dot of shown) paths[dot.label + 1] += `M${x(dot.x)} ${y(dot.y)}h0`;
  const dotSize = round(Math.min(7, Math.max(2, 130 / Math.sqrt(shown.length))));
  const reach = across.high - across.low + up.high - up.low;

  yield utf8(
    [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
        ' font-family="sans-serif" font-size="12" fill="#333" role="img">',
      `<title>${title}</title>`,
      `<rect width="${width}" height="${height}" fill="#fff"/>`,
      `<g transform="translate(${left} ${TOP})">`,
      `<text y="-18" font-size="16">${title}${shown.length < points.count ? ` (${grouped(shown.length)} drawn)` : ''}</text>`,
      ...ticks(across).map(
        (tick) =>
          `<path d="M${x(+tick)} 0V${up.pixels}" stroke="#eee"/>` +
          `<text x="${x(+tick)}" y="${up.pixels + 18}" text-anchor="middle">${tick}</text>`,
      ),
      ...ticks(up).map(
        (tick) =>
          `<path d="M0 ${y(+tick)}H${across.pixels}" stroke="#eee"/>` +
          `<text x="-8" y="${round(y(+tick) + 4)}" text-anchor="end">${tick}</text>`,
      ),
      // The inner svg element clips what it holds.
      `<svg width="${across.pixels}" height="${up.pixels}" fill="none" stroke-linecap="round">`,
      ...paths.map(
        (path, k) =>
          path &&
          `<path class="points" d="${path}" stroke="${css(k - 1)}" stroke-width="${dotSize}" opacity="0.7"/>`,
      ),
      ...lines.map((line, label) => {
        const path = spans(line, reach)
          .map(([from, to]) => `M${x(from[0])} ${y(from[1])}L${x(to[0])} ${y(to[1])}`)
          .join('');
        return `<path class="line" d="${path}" stroke="${css(label, 0.6)}" stroke-width="1.5"><title>Line ${label}</title></path>`;
      }),
      '</svg>',
      `<rect width="${across.pixels}" height="${up.pixels}" fill="none" stroke="#999"/>`,
      ...entries.map(
        ([text, color], row) =>
          `<circle cx="${across.pixels + 26}" cy="${ROW * row + 8}" r="5" fill="${color}"/>` +
          `<text x="${across.pixels + 38}" y="${ROW * row + 12}">${text}</text>`,
      ),
      '</g>',
      '</svg>\n',
    ]
      .filter(Boolean)
      .join('\n'),
  );
}

async function thinned(points: LabelledPoints): Promise<Dot[]> {
  const wanted = stratifiedIndices(points.count, MAX_DOTS, new Random(0));
  const dots: Dot[] = [];
  let start = 0;
  for await (const { positions, labels } of points.read()) {
    while (wanted[dots.length] < start + labels.length) {
      const i = wanted[dots.length] - start;
      dots.push({ x: positions[2 * i], y: positions[2 * i + 1], label: labels[i] });
    }
    start += labels.length;
  }
  return dots.filter((dot) => Number.isFinite(dot.x) && Number.isFinite(dot.y));
}

function ranges(dots: Dot[]): AxisRange[] {
  const onLines = dots.filter((dot) => dot.label >= 0);
  const core = boxOf(onLines.length > 1 ? onLines : dots);
  // A stray point far away would shrink the lines to a speck.
  const box = boxOf(
    dots.filter(
      (dot) => Math.hypot(dot.x - core.centre[0], dot.y - core.centre[1]) <= 3 * core.size,
    ),
  );
  const unit = (1.08 * box.size) / PLOT_SIZE;
  return box.centre.map((centre, k) => {
    const pixels = Math.max(PLOT_SIZE / 2, Math.round((1.08 * box.sides[k]) / unit));
    return { low: centre - (unit * pixels) / 2, high: centre + (unit * pixels) / 2, pixels };
  });
}

function boxOf(dots: Dot[]): { centre: number[]; sides: number[]; size: number } {
  const limits = (['x', 'y'] as const).map((axis) =>
    dots.reduce(
      ([low, high], dot) => [Math.min(low, dot[axis]), Math.max(high, dot[axis])],
      [dots[0]?.[axis] ?? 0, dots[0]?.[axis] ?? 0],
    ),
  );
  const centre = limits.map(([low, high]) => low / 2 + high / 2);
  const sides = limits.map(([low, high]) => high - low);
  // The floor keeps ticks apart in f64.
  return { centre, sides, size: Math.max(...sides, 1e-12 * Math.hypot(...centre)) || 1 };
}

/** Multiples of 1, 2 or 5 times a power of ten, at least 70 pixels apart. */
function ticks({ low, high, pixels }: AxisRange): string[] {
  const least = (70 * (high - low)) / pixels;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) =>
    String(+((first + k) * step).toPrecision(15)),
  );
}

/** A line's segments, or where it has none, a stretch that crosses the plot. */
function spans(
  { segments, centroid: [x, y], normal: [nx, ny] }: Hyperplane,
  reach: number,
): number[][][] {
  return segments?.length
    ? segments.map(({ start, end }) => [start, end])
    : [[-reach, reach].map((t) => [x - t * ny, y + t * nx])];
}

function legend(lines: Hyperplane[], count: number): [text: string, color: string][] {
  const entries = lines
    .slice(0, MAX_LEGEND)
    .map((line, label): [string, string] => [`Line ${label}: ${grouped(line.count)}`, css(label)]);
  if (lines.length > MAX_LEGEND) entries.push([`and ${lines.length - MAX_LEGEND} more`, 'none']);
  const clutter = lines.reduce((rest, line) => rest - line.count, count);
  if (clutter > 0) entries.push([`On no line: ${grouped(clutter)}`, css(-1)]);
  return entries;
}

function css(label: number, brightness = 1): string {
  return `rgb(${planeColor(label)
    .map((channel) => Math.round(channel * brightness))
    .join(',')})`;
}

function grouped(count: number): string {
  return count.toLocaleString('en-US');
}

function round(pixels: number): number {
  return Math.round(pixels * 10) / 10;
}
