import { setImmediate } from 'node:timers/promises';
import { Argument, type Command } from 'commander';
import { refuseOption } from '../input/check-options.js';
import { encodePoints } from '../io/write/encode.js';
import { batchesOf, type LabelledPoints } from '../io/write/labelled.js';
import { sceneNames, streamScene, type SceneOptions } from '../scenes/index.js';
import { checkOutputs, repeated, writeOutput } from './outputs.js';
import { counted } from './table.js';
import { reporter, warn } from './terminal.js';
import { wholeNumber } from './values.js';

interface Flags extends SceneOptions {
  output?: string[];
  quiet?: boolean;
}

const EXAMPLES = `
Each point carries its true label in the field "plane": -1 is clutter, and
-2 the district's curved ground. The district and the rubble grow with the count.

Examples:
  hyperplanes generate room -o room.ply
  hyperplanes generate district --count 10M -o district.las
  hyperplanes generate lines | hyperplanes fit - -o lines.svg`;

export function addGenerate(program: Command): void {
  program
    .command('generate')
    .description('write a sample scene')
    .addArgument(new Argument('<scene>', 'which scene').choices(sceneNames))
    .option(
      '-o, --output <file>',
      'a .ply, .las or .csv file; repeatable (default: CSV on standard output)',
      repeated,
    )
    .option('-n, --count <n>', 'how many points, such as 5000, 200k or 100M', wholeNumber)
    .option('--seed <n>', 'seed of the random choices (default: 0)', wholeNumber)
    .option('-q, --quiet', 'print no progress and no notes')
    .addHelpText('after', EXAMPLES)
    .action(generate);
}

async function generate(name: string, { output = ['-'], quiet, ...options }: Flags): Promise<void> {
  const { note, progress } = reporter(quiet);
  const outputs = checkOutputs(output, 'csv').map(({ format, destination }) =>
    format === 'csv' || format === 'ply' || format === 'las'
      ? { format, destination }
      : refuseOption(`generate writes points, as ply, las or csv, and not ${format}.`),
  );
  const scene = streamScene(name, { ...options, chunkPoints: 1 << 16 });
  const points: LabelledPoints = {
    dim: scene.dim,
    count: scene.count,
    async *read() {
      for await (const chunk of scene.read()) {
        yield* batchesOf(chunk, chunk.labels);
        // The LAS writer's first pass writes nothing, so nothing else would let Ctrl-C in.
        await setImmediate();
      }
    },
  };
  for (const { format, destination } of outputs) {
    // In a pipeline the terminal belongs to the next command.
    const onProgress =
      destination && ((fraction: number): void => progress('Generating', fraction));
    await writeOutput(
      { format, destination },
      encodePoints(points, format, { onProgress, onWarning: warn }),
    );
    const planes = counted(scene.planes.length, scene.dim === 2 ? 'line' : 'plane');
    if (destination)
      note(`Wrote ${counted(scene.count, 'point')} with ${planes} to ${destination.name}`);
  }
}
