// The command line, and the plan of sizes that it gives.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

/** In the order in which they run. */
const SECTIONS = {
  stages: 'cold and warm times by stage, host share, readbacks, webgpu beside cpu',
  kernels: "each kernel's throughput beside a plain read",
  points: 'growth with points',
  planes: 'growth with planes',
  dimensions: 'growth with dimension',
  tiny: '120 points in 2D',
  accuracy: 'F1 and wrong labels on the sample scenes',
  memory: 'peak memory beyond the input (Node only)',
  reading: 'reading speed by file format (Node only)',
  peers: 'CGAL and Open3D, where installed (Node only)',
};
const NODE_ONLY = ['memory', 'reading', 'peers'];

export const HELP = `Usage: npm run bench -- [options] [SECTION ...]

Measures hyperplanes on this machine's best WebGPU adapter. Prints Markdown tables, and writes them, JSON and an SVG chart.

Sections (default: all):
${Object.entries(SECTIONS)
  .map(([name, about]) => `  ${name.padEnd(17)}${about}`)
  .join('\n')}

Options:
  --skip LIST      leave out these sections, such as --skip peers,reading
  --quick          small sizes and one timed run each
  --large          take points and memory up to 10 million points
  --points N       the main size (default 1000000; 50000 with --quick)
  --runs N         timed runs of each case (default 3; 1 with --quick)
  --peers LIST     of cgal, open3d (default: both)
  --scenes LIST    for the peers, of room, town, stairs (default: room)
  --chrome         run in headless Chromium or Chrome, found on PATH or in $CHROMIUM
  --serve          serve the benchmark as a page on loopback, for any browser
  --out FOLDER     where to write (default bench/out)
  -h, --help       this text

In Node, HYPERPLANES_ADAPTER=hardware|llvmpipe|swiftshader picks the adapter.`;

function chosen(what, names, known) {
  const odd = names.find((name) => !known.includes(name));
  if (odd !== undefined)
    throw new Error(`There is no ${what} ${JSON.stringify(odd)}. Choose from ${known.join(', ')}.`);
  return known.filter((name) => names.includes(name));
}

function whole(flag, text, least, most) {
  const value = Number(text);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new Error(
    `--${flag} must be a whole number from ${least} to ${most}, not ${JSON.stringify(text)}.`,
  );
}

/** Throws a message for the user where the arguments are wrong. */
export function parseCommand(args) {
  const options = Object.fromEntries([
    ...['quick', 'large', 'chrome', 'serve'].map((name) => [name, { type: 'boolean' }]),
    ...['skip', 'points', 'runs', 'peers', 'scenes', 'out'].map((name) => [
      name,
      { type: 'string' },
    ]),
    ['help', { type: 'boolean', short: 'h' }],
  ]);
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const {
    quick,
    large,
    chrome,
    serve,
    help,
    out = fileURLToPath(new URL('out', import.meta.url)),
  } = values;
  if (chrome && serve) throw new Error('Give --chrome or --serve, not both.');

  const all = Object.keys(SECTIONS);
  const possible = chrome || serve ? all.filter((name) => !NODE_ONLY.includes(name)) : all;
  const skipped = chosen('section', values.skip?.split(',') ?? [], all);
  const asked = positionals.length
    ? chosen(chrome || serve ? 'browser section' : 'section', positionals, possible)
    : possible;
  const sections = asked.filter((name) => !skipped.includes(name));
  if (!sections.length) throw new Error('--skip leaves no section to run.');

  const points = whole('points', values.points ?? (quick ? 5e4 : 1e6), 1e4, 1e7);
  const rising = (counts) => [...new Set(counts.map(Math.round))].sort((a, b) => a - b);
  const plan = {
    sections,
    points,
    runs: whole('runs', values.runs ?? (quick ? 1 : 3), 1, 1000),
    pointCounts: rising([
      ...(quick ? [0.2, 1] : [0.03, 0.1, 0.3, 1]).map((share) => share * points),
      ...(large ? [3e6, 1e7] : []),
    ]),
    memoryCounts: rising([points, ...(large ? [1e7] : [])]),
    planeCounts: quick ? [4, 16] : [4, 16, 64, 128],
    planePoints: Math.round(points / 5),
    dims: quick ? [2, 4] : [2, 3, 4, 8, 16],
    dimPoints: Math.max(2000, Math.round(points / 50)),
    seeds: quick ? 1 : 3,
    scenePoints: quick ? Math.min(points, 3e4) : undefined,
    readPoints: Math.min(5e5, Math.round(points / 2)),
    peers: chosen('peer', (values.peers ?? 'cgal,open3d').split(','), ['cgal', 'open3d']),
    peerScenes: chosen('scene', (values.scenes ?? 'room').split(','), ['room', 'town', 'stairs']),
  };
  return { help, chrome, serve, out, plan };
}
