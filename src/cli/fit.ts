import type { Command } from 'commander';
import { refuseOption } from '../input/check-options.js';
import { identify } from '../io/node/destination.js';
import { encodeResult } from '../io/node/index.js';
import { checkFormat, FORMATS } from '../io/write/formats.js';
import { summaryJson } from '../io/write/json/encode.js';
import { fit } from '../node.js';
import type { Progress } from '../types.js';
import { addFitFlags, filesOf, nameFlags, prepareOptions, type FitFlags } from './fit-flags.js';
import { identifyInput, openInput, type ReadFlags } from './input.js';
import { checkOutputs, print, repeated, writeOutput } from './outputs.js';
import { formatResult } from './table.js';
import { reporter, warn } from './terminal.js';

interface Flags extends FitFlags, ReadFlags {
  output?: string[];
  json?: boolean;
  quiet?: boolean;
}

const STAGES: Record<Progress['stage'], string> = {
  read: 'Reading',
  upload: 'Loading',
  search: 'Searching',
  refine: 'Refining',
  label: 'Labelling',
  outline: 'Outlining',
};

const MORE_HELP = `
Outputs, by the file's name or by a prefix such as planes:table.txt or csv:-
  NAME.json         json    the whole result, labels included
  NAME.planes.csv   planes  the table of planes (also plain planes.csv)
  NAME.csv          csv     the points, with the column "plane"
  NAME.ply          ply     the points, labelled and coloured by plane
  NAME.las          las     the points, with a LAS input's fields and CRS
  NAME.obj          obj     the outlines of the patches
  NAME.svg          svg     a plot of a 2D fit

Examples:
  hyperplanes fit scan.laz
  hyperplanes fit scan.laz -o labelled.las -o planes.csv -o outlines.obj
  hyperplanes fit room.ply --axis z --perpendicular --min-points 5000
  hyperplanes fit survey.csv --columns east,north -o lines.svg
  hyperplanes fit points.csv --method paper --window 0.4 --backend webgpu
  gunzip -c scan.xyz.gz | hyperplanes fit - --json`;

export function addFit(program: Command): void {
  const command = program
    .command('fit')
    .description('find the planes in a file of points')
    .argument('<file>', 'LAS, LAZ, PLY, PCD, NPY or text; - is standard input')
    .option('-o, --output <file>', 'write a file (see Outputs); repeatable', repeated)
    .option('--json', 'print the result as JSON, without its labels')
    .option('-q, --quiet', 'print no progress and no notes')
    .optionsGroup('Reading:')
    .option('--columns <list>', 'the coordinates: names, numbers from 1, or 1-8', (text) =>
      text.split(',').map((name) => name.trim()),
    )
    .option('--format <name>', 'las, laz, ply, pcd, npy or text (default: by content)');
  addFitFlags(command)
    .addHelpText('after', MORE_HELP)
    .action((file: string, flags: Flags) =>
      run(file, flags).catch((error) => Promise.reject(nameFlags(error, command))),
    );
}

async function run(
  file: string,
  { output = [], json, quiet, columns, format, ...flags }: Flags,
): Promise<void> {
  const { note, progress } = reporter(quiet);
  const outputs = checkOutputs(output, 'json', [
    identifyInput(file),
    ...filesOf(flags).map(identify),
  ]);
  const writes = (wanted: string): boolean => outputs.some(({ format }) => format === wanted);
  const piped = outputs.some(({ destination }) => !destination);
  if (json && piped) refuseOption('--json and -o both go to standard output.');
  if (flags.softWeights && !writes('json'))
    refuseOption('--soft-weights needs a file to store them in: add -o NAME.json');
  const optionsFor = await prepareOptions(flags);

  const { points, source } = await openInput(file, writes('las'), {
    columns,
    format,
    onProgress: (done) => progress(STAGES.read, done),
  });
  for (const message of points.notes) note(`note: ${message}`);
  points.warnings.forEach(warn);
  for (const { format } of outputs) checkFormat(format, points.dim);

  const result = await fit(points, {
    ...optionsFor(points.dim),
    onProgress: ({ stage, fraction }) => progress(STAGES[stage], fraction),
  });
  result.warnings.forEach(warn);
  // First, so that a full disk does not cost the user the fit.
  if (!piped) await print(json ? summaryJson(result) : formatResult(result));

  for (const { format, destination } of outputs) {
    const onProgress = destination && ((fraction: number): void => progress('Writing', fraction));
    await writeOutput(
      { format, destination },
      encodeResult(result, { format, points, source, onProgress, onWarning: warn }),
    );
    if (destination) note(`Wrote ${FORMATS[format].holds} to ${destination.name}`);
  }
}
