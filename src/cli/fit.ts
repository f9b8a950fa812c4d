import type { Command } from 'commander';
import { refuseOption } from '../input/check-options.js';
import { identify } from '../io/node/destination.js';
import { encodeResult } from '../io/node/index.js';
import { checkFormat, FORMATS } from '../io/write/formats.js';
import { summaryJson } from '../io/write/json/encode.js';
import { fit } from '../node.js';
import type { Progress } from '../types.js';
import { addFitFlags, filesOf, nameFlags, prepareOptions, type FitFlags } from './fit-flags.js';
import { identifyInput, openInput } from './input.js';
import { checkOutputs, print, repeated, tableHint, writeOutput } from './outputs.js';
import { addReadFlags, splitReadFlags, type ReadFlags } from './read-flags.js';
import { formatResult } from './table.js';
import { reporter, warn } from './terminal.js';
import { point } from './values.js';

interface Flags extends FitFlags, ReadFlags {
  output?: string[];
  json?: boolean;
  origin?: number[];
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
  NAME.json           json     the whole result, labels included
  NAME.planes.csv     planes   the table of planes (also plain planes.csv)
  faces:NAME.csv      faces    the table of faces; likewise edges:NAME.csv
  NAME.geojson        geojson  the faces, as 3D polygons for a GIS
  NAME.edges.geojson  edges-geojson
  NAME.dxf            dxf      faces and edges on layers, for CAD
  NAME.obj            obj      the faces as triangles; also .glb and .gltf
  NAME.csv            csv      the points, with the column "plane"
  NAME.ply            ply      the points, labelled and coloured by plane
  NAME.las            las      the points, with a LAS input's fields and CRS
  NAME.svg            svg      a plot of a 2D fit

Examples:
  hyperplanes fit scan.laz
  hyperplanes fit scan.laz -o labelled.las -o planes.csv -o outlines.obj
  hyperplanes fit room.ply --axis z --perpendicular --min-points 5000
  hyperplanes fit survey.csv --columns east,north -o lines.svg
  hyperplanes fit points.csv --method paper --window 0.4 --backend webgpu
  hyperplanes fit tile1.laz tile2.laz --class 6
  hyperplanes fit survey.copc.laz --box 431000,5411000,431060,5411040
  unzip -p scan.zip | hyperplanes fit - --json`;

export function addFit(program: Command): void {
  const command = program
    .command('fit')
    .description('find the planes in a file of points, or in several as one cloud')
    .argument('<files...>', 'LAS, LAZ, E57, PLY, PCD, text and more; a URL; - for a pipe')
    .option('-o, --output <file>', 'write a file (see Outputs); repeatable', repeated)
    .option('--origin <x,y,z>', 'what OBJ and glTF take from every vertex', point)
    .option('--json', 'print the result as JSON, without its labels')
    .option('-q, --quiet', 'print no progress and no notes');
  addFitFlags(addReadFlags(command))
    .addHelpText('after', MORE_HELP)
    .action((files: string[], flags: Flags) => run(files, flags, command));
}

async function run(files: string[], all: Flags, command: Command): Promise<void> {
  const [reading, { output = [], json, quiet, origin, ...flags }] = splitReadFlags(all);
  // The reader names the flags itself, and its messages start with a file's name.
  const withFlags = <T>(work: Promise<T>): Promise<T> =>
    work.catch((error) => Promise.reject(nameFlags(error, command)));
  const { note, progress } = reporter(quiet);
  const outputs = checkOutputs(output, 'json', [
    ...files.map(identifyInput),
    ...filesOf(flags).map(identify),
  ]);
  for (const hint of outputs.flatMap(tableHint)) note(`note: ${hint}`);
  const writes = (wanted: string): boolean => outputs.some(({ format }) => format === wanted);
  const piped = outputs.some(({ destination }) => !destination);
  if (json && piped) refuseOption('--json and -o both go to standard output.');
  if (flags.softWeights && !writes('json'))
    refuseOption('--soft-weights needs a file to store them in: add -o NAME.json');
  const optionsFor = await withFlags(prepareOptions(flags));

  const { points, source } = await openInput(files, writes('las'), {
    ...reading,
    onProgress: (done) => progress(STAGES.read, done),
  });
  const told = new Set<string>();
  /** A stream may find more to tell while it is fitted. */
  const tellOfInput = (): void => {
    for (const message of points.notes) if (!told.has(message)) note(`note: ${message}`);
    for (const message of points.warnings) if (!told.has(message)) warn(message);
    for (const message of [...points.notes, ...points.warnings]) told.add(message);
  };
  tellOfInput();
  if (writes('las') && !source && points.format.startsWith('la'))
    warn(
      "The LAS output will lack the input's other fields, such as class and intensity. They are copied only from one whole local file.",
    );

  async function fitAndWrite(): Promise<void> {
    for (const { format } of outputs) checkFormat(format, points.dim);
    const result = await fit(points, {
      ...optionsFor(points.dim),
      onProgress: ({ stage, fraction }) => progress(STAGES[stage], fraction),
    });
    tellOfInput();
    result.warnings.forEach(warn);
    // First, so that a full disk does not cost the user the fit.
    if (!piped) await print(json ? summaryJson(result) : formatResult(result));

    for (const { format, destination } of outputs) {
      const onProgress = destination && ((fraction: number): void => progress('Writing', fraction));
      await writeOutput(
        { format, destination },
        encodeResult(result, { format, points, source, origin, onProgress, onWarning: warn }),
      );
      if (destination) note(`Wrote ${FORMATS[format].holds} to ${destination.name}`);
    }
  }
  await withFlags(fitAndWrite());
}
