// The command line, and the plan of sizes that it gives.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

/** In the order in which they run. */
const SECTIONS = {
  stages: 'the first scene, cold and warm, by stage and by kernel',
  scenes: 'time, host share, invocations, readbacks and accuracy by scene',
  growth: 'the district as its points and planes grow',
  dimensions: 'growth with dimension',
  tiny: '120 points in 2D',
  memory: 'peak memory beyond the input (Node only)',
  reading: 'reading speed by file format (Node only)',
  peers: 'CGAL and Open3D, where installed (Node only)',
  files: 'the files of --file, beside the peers (Node only)',
};
const NODE_ONLY = ['memory', 'reading', 'peers', 'files'];
const SCENES = ['district', 'room', 'building', 'rubble', 'town', 'stairs', 'cube'];
const PEERS = ['cgal-ransac', 'cgal-growing', 'open3d'];
const PEER_GROUPS = new Map([
  ['cgal', PEERS.slice(0, 2)],
  ['none', []],
]);

export const HELP = `Usage: npm run bench -- [options] [SECTION ...]

Measures hyperplanes on this machine's best WebGPU adapter. Prints Markdown tables, and writes them, JSON and an SVG chart.

Sections (default: all but files; with --file, only files):
${Object.entries(SECTIONS)
  .map(([name, about]) => `  ${name.padEnd(17)}${about}`)
  .join('\n')}

Options:
  --file FILE ...  measure your own point clouds, each by itself
  --skip LIST      leave out these sections, such as --skip peers,reading
  --quick          small sizes and one timed run each
  --large          take growth and memory up to 10 million points
  --points N       the main size (default 1000000; 50000 with --quick)
  --runs N         timed runs of each case (default 3; 1 with --quick)
  --scenes LIST    of ${SCENES.join(', ')}
                   (default: the first four; for the peers, the first two)
  --peers LIST     of ${PEERS.join(', ')}; or cgal, or none (default: all)
  --distance D     the peers' distance from a plane (default: three times the noise)
  --min-points N   the peers' smallest plane (default: from the truth, or from our fit)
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

/** What the peers are told in place of the derived settings. */
function told({ distance, 'min-points': minPoints }) {
  if (distance !== undefined && !(Number(distance) > 0 && Number(distance) < Infinity))
    throw new Error(`--distance must be a positive number, not ${JSON.stringify(distance)}.`);
  return {
    ...(distance !== undefined && { distance: Number(distance) }),
    ...(minPoints !== undefined && { minPoints: whole('min-points', minPoints, 10, 1e9) }),
  };
}

function existing(name) {
  // npm runs scripts in the package's folder, and says where the user was.
  const path = resolve(process.env.INIT_CWD ?? '', name);
  if (!existsSync(path)) throw new Error(`There is no file ${JSON.stringify(name)}.`);
  return path;
}

/** Throws a message for the user where the arguments are wrong. */
export function parseCommand(args) {
  const options = Object.fromEntries([
    ...['quick', 'large', 'chrome', 'serve'].map((name) => [name, { type: 'boolean' }]),
    ...['skip', 'points', 'runs', 'peers', 'scenes', 'distance', 'min-points', 'out'].map(
      (name) => [name, { type: 'string' }],
    ),
    ['file', { type: 'string', multiple: true }],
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
  // After --file, every word that names no section is a file, so that a shell's wildcards work.
  const isFile = (word) => values.file && !all.includes(word);
  const files = [...(values.file ?? []), ...positionals.filter(isFile)].map(existing);
  const named = [...positionals.filter((word) => !isFile(word)), ...(values.file ? ['files'] : [])];
  const asked = named.length
    ? chosen(chrome || serve ? 'browser section' : 'section', named, possible)
    : possible.filter((name) => name !== 'files');
  if (asked.includes('files') && !files.length) throw new Error('The section files needs --file.');
  const sections = asked.filter((name) => !skipped.includes(name));
  if (!sections.length) throw new Error('--skip leaves no section to run.');

  const points = whole('points', values.points ?? (quick ? 5e4 : 1e6), 1e4, 1e7);
  const rising = (counts) => [...new Set(counts.map(Math.round))].sort((a, b) => a - b);
  const scenes = values.scenes?.split(',');
  chosen('scene', scenes ?? [], SCENES);
  const peers = values.peers?.split(',').flatMap((name) => PEER_GROUPS.get(name) ?? name);
  const plan = {
    sections,
    points,
    runs: whole('runs', values.runs ?? (quick ? 1 : 3), 1, 1000),
    pointCounts: rising([
      ...(quick ? [0.2, 1] : [0.1, 0.3, 1]).map((share) => share * points),
      ...(large ? [3e6, 1e7] : []),
    ]),
    memoryCounts: rising([points, ...(large ? [1e7] : [])]),
    dims: quick ? [2, 4] : [2, 4, 8, 16],
    dimPoints: Math.max(2000, Math.round(points / 50)),
    readPoints: Math.min(2e5, Math.round(points / 5)),
    scenes: scenes ?? SCENES.slice(0, 4),
    peerScenes: scenes ?? SCENES.slice(0, 2),
    peers: chosen('peer', peers ?? PEERS, PEERS),
    peersNamed: peers !== undefined,
    told: told(values),
    files,
  };
  return { help, chrome, serve, out, plan };
}
