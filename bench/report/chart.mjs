// A report as one SVG, with a panel for each section that has a shape to show.
import { contenders, describeSetting, figure, percent, whole } from './format.mjs';

const [WIDTH, HEIGHT, HEAD] = [480, 270, 64];
const COLOURS = {
  webgpu: '#0969da',
  cpu: '#bc4c00',
  other: '#8c959f',
  grid: '#e1e5ea',
  faint: '#57606a',
  ink: '#1f2328',
};
const compact = new Intl.NumberFormat('en-US', { notation: 'compact' }).format;

function text(
  x,
  y,
  content,
  { anchor = 'start', fill = COLOURS.ink, size = 12, weight = 400 } = {},
) {
  const escaped = content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}" fill="${fill}" font-size="${size}" font-weight="${weight}">${escaped}</text>`;
}

const heading = (title) => text(20, 20, title, { size: 14, weight: 600 });
const logScale = (low, high, from, to) => (value) =>
  from + (to - from) * (high > low ? Math.log(value / low) / Math.log(high / low) : 0.5);

function lines(title, rows) {
  const [left, right, top, bottom] = [64, WIDTH - 30, 40, HEIGHT - 44];
  const decades = rows.map(({ webgpu }) => Math.log10(webgpu.ms));
  const [low, high] = [Math.floor(Math.min(...decades)), Math.ceil(Math.max(...decades))];
  const x = logScale(rows[0].size, rows.at(-1).size, left + 14, right - 14);
  const y = logScale(10 ** low, 10 ** high, bottom, top);
  const ticks = Array.from({ length: high - low + 1 }, (_, k) => 10 ** (low + k)).flatMap(
    (tick, k, all) => (k < all.length - 1 ? [tick, 3 * tick] : [tick]),
  );
  const spots = rows.map(({ size, webgpu }) => [x(size).toFixed(1), y(webgpu.ms).toFixed(1)]);
  return [
    heading(`${title} (ms, log-log)`),
    ...ticks.map(
      (tick) =>
        `<path d="M${left} ${y(tick).toFixed(1)}H${right}" stroke="${COLOURS.grid}"/>` +
        text(left - 6, y(tick) + 4, tick < 1 ? tick.toPrecision(1) : whole(tick), {
          anchor: 'end',
          fill: COLOURS.faint,
        }),
    ),
    ...rows.map(({ size }) =>
      text(x(size), bottom + 18, compact(size), { anchor: 'middle', fill: COLOURS.faint }),
    ),
    `<polyline points="${spots.join(' ')}" fill="none" stroke="${COLOURS.webgpu}" stroke-width="2"/>`,
    ...spots.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3" fill="${COLOURS.webgpu}"/>`),
  ];
}

function bars(title, rows) {
  const [left, room] = [180, WIDTH - 330];
  const step = Math.min(34, (HEIGHT - 56) / rows.length);
  const most = Math.max(...rows.map(({ value }) => value));
  return [
    heading(title),
    ...rows.flatMap(({ label, value, note = '', colour }, k) => {
      const [middle, length] = [36 + step * (k + 0.5), Math.max(1, (room * value) / most)];
      return [
        text(left - 8, middle + 4, label, { anchor: 'end' }),
        `<path d="M${left} ${middle.toFixed(1)}h${length.toFixed(1)}" stroke="${colour}" stroke-width="${(0.65 * step).toFixed(1)}"/>`,
        text(left + length + 6, middle + 4, figure(value) + note, { fill: COLOURS.faint }),
      ];
    }),
  ];
}

const comparison = (title, row, accuracy) =>
  bars(
    `${title}, ${compact(row.points)} points (ms)`,
    contenders(row).map((fit, k) => ({
      label: fit.title,
      value: fit.ms,
      note: `, ${accuracy(fit)}`,
      colour: k ? COLOURS.other : COLOURS.webgpu,
    })),
  );

const f1 = (fit) => `F1 ${fit.f1.toFixed(2)}`;
const labelled = (fit) => `${percent(fit.labelled)} labelled`;

/** Undefined where no section of the report has a panel. */
export function chart(report) {
  const { stages, scenes, growth, dimensions, peers, files } = report.sections;
  const panels = [
    ...(files?.rows ?? []).map((row) => comparison(row.name, row, labelled)),
    ...(peers?.rows ?? []).map((row) => comparison(`The ${row.name}`, row, f1)),
    scenes &&
      bars(
        `Scenes of ${compact(report.plan.points)} points (ms)`,
        scenes.flatMap((row) =>
          ['webgpu', 'cpu'].map((backend) => ({
            label: `${row.scene}, ${backend}`,
            value: row[backend].ms,
            note: `, ${f1(row[backend])}`,
            colour: COLOURS[backend],
          })),
        ),
      ),
    stages &&
      bars(
        `Kernels in a fit of the ${stages.scene} (ms)`,
        stages.kernels.map(({ kernel, ms }) => ({
          label: kernel,
          value: ms,
          colour: COLOURS.webgpu,
        })),
      ),
    growth && lines('The district by points', growth),
    dimensions && lines('Time by dimension', dimensions),
  ].filter(Boolean);
  if (!panels.length) return undefined;
  const [width, height] = [2 * WIDTH, HEAD + HEIGHT * Math.ceil(panels.length / 2)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(20, 28, 'hyperplanes benchmark', { size: 18, weight: 600 }),
    text(20, 48, describeSetting(report), { fill: COLOURS.faint }),
    ...panels.map(
      (parts, k) =>
        `<g transform="translate(${WIDTH * (k % 2)} ${HEAD + HEIGHT * (k >> 1)})">\n${parts.join('\n')}\n</g>`,
    ),
    '</svg>\n',
  ].join('\n');
}
