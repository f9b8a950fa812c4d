// The library's options as flags.
import { readFile } from 'node:fs/promises';
import { Option, type Command } from 'commander';
import { HyperplanesError } from '../errors.js';
import { checkOptions, refuseOption } from '../input/check-options.js';
import { accessError } from '../io/node/destination.js';
import { readResult } from '../io/node/index.js';
import type { AxisConstraint, FitOptions, FitterOptions } from '../types.js';
import { box, number, numbers, wholeNumber } from './values.js';

type Composite = 'axis' | 'subset' | 'initial' | 'signal' | 'onProgress' | 'labelBuffer';

/** Commander names most flags' values just as the library does. */
export interface FitFlags
  extends
    Omit<FitOptions, Composite>,
    Pick<FitterOptions, 'backend'>,
    Omit<AxisConstraint, 'direction'> {
  axis?: string | number[];
  subset?: string;
  initial?: string;
}

const AXES = ['x', 'y', 'z'];

export function addFitFlags(command: Command): Command {
  const choice = (flags: string, help: string, names: string[]): Option =>
    new Option(flags, help).choices(names);
  return command
    .optionsGroup('Fitting:')
    .addOption(
      choice('--method <name>', 'robust, the default, needs no other option', ['robust', 'paper']),
    )
    .addOption(
      choice('--backend <name>', 'webgpu never falls back to the CPU', ['auto', 'webgpu', 'cpu']),
    )
    .option('--window <width>', "full width of a plane's slab, in the data's units", number)
    .option('--min-points <n>', 'fewest points that a plane may have', wholeNumber)
    .option('--max-planes <n>', 'keep at most this many planes, the largest', wholeNumber)
    .option('--plane-count <n>', 'find exactly this many planes', wholeNumber)
    .option('--axis <direction>', 'keep normals near x, y, z or a vector such as 0,0,1', (text) =>
      AXES.includes(text) ? text : numbers(text),
    )
    .option('--within <degrees>', 'how near to --axis (default: 5)', number)
    .option('--perpendicular', 'keep normals perpendicular to --axis instead')
    .option('--clip <box>', 'fit only inside xmin,ymin,zmin,xmax,ymax,zmax', box)
    .option('--subset <file>', 'fit only the points whose indices, from 0, it lists')
    .option('--no-facets', 'leave out the facets of curved surfaces')
    .option('--split-patches', 'give each connected patch a plane of its own')
    .option(
      '--regularize [degrees]',
      'make nearly parallel, square, level or plumb planes exactly so (default: 5)',
      number,
    )
    .option('--up <direction>', 'x, y, z (default), -x, -y, -z or a vector', (text) =>
      /^-?[xyz]$/.test(text) ? text : numbers(text),
    )
    .option('--viewpoint <x,y,z>', "turn normals towards the sensor's position", numbers)
    .option('--follow-normals', "turn normals the way of the file's own")
    .option('--distances', "write each point's signed distance beside its label")
    .option('--soft-weights', 'store weights for each point in the result JSON')
    .option('--seed <n>', 'seed of the random choices (default: 0)', wholeNumber)
    .optionsGroup('With --method paper:')
    .addOption(
      choice('--kernel <name>', 'Phase I kernel', ['inverse-square', 'inverse', 'exponential']),
    )
    .addOption(
      choice('--phases <name>', 'what follows the initial values', [
        'full',
        'initial',
        'soft',
        'hard',
      ]),
    )
    .option('--distance-cut <d>', 'keep points further than this out of Phase II', number)
    .option('--max-points <n>', 'most points that an initial window may hold', wholeNumber)
    .option('--initial <start>', 'windows (default), random, or a result JSON')
    .option('--starts <n>', 'how many random starts to try', wholeNumber)
    .option('--sweep <n>', 'fit 1 to n planes and keep the least BIC', wholeNumber)
    .option('--candidates <n>', 'how many candidate normals to try', wholeNumber)
    .option('--iterations <n>', 'most iterations of Phase I', wholeNumber);
}

/** The files that the flags name, which no output may replace. */
export function filesOf({ subset, initial }: FitFlags): string[] {
  return [subset, isNamedStart(initial) ? undefined : initial].filter((name) => name !== undefined);
}

/** Checks all it can before the points are read. What it returns gives the options once their dimension is known. */
export async function prepareOptions(
  flags: FitFlags,
): Promise<(dim: number) => FitOptions & FitterOptions> {
  const {
    backend,
    axis,
    within,
    perpendicular,
    clip,
    subset: subsetFile,
    initial: start,
    viewpoint,
    ...plain
  } = flags;
  if (!axis && (within !== undefined || perpendicular))
    refuseOption(`${perpendicular ? 'perpendicular' : 'within'} needs axis`);
  const initial = isNamedStart(start) ? start : (await readResult(start)).hyperplanes;
  const dim = Array.isArray(initial) ? (initial[0]?.normal.length ?? 3) : 3;
  checkOptions({ ...plain, initial }, { kind: 'host', dim, count: 0, chunks: [] });
  const subset = subsetFile === undefined ? undefined : await readIndices(subsetFile);
  return (dim) => {
    if (clip && clip.min.length !== dim)
      refuseOption(`clip needs ${2 * dim} numbers for ${dim}D points`);
    if (axis === 'z' && dim === 2) refuseOption('axis z needs 3D points');
    const direction =
      typeof axis === 'string'
        ? Array.from({ length: dim }, (_, k) => Number(AXES[k] === axis))
        : axis;
    return {
      ...plain,
      backend,
      initial,
      viewpoint,
      subset,
      clip,
      axis: direction && { direction, within, perpendicular },
    };
  };
}

/** Rewords the library's complaint about an option to name its flag. */
export function nameFlags(error: unknown, command: Command): unknown {
  if (!(error instanceof HyperplanesError) || error.code !== 'invalid-option') return error;
  const flags = new Map(command.options.map((option) => [option.attributeName(), option.long]));
  // Names that are also plain words count only where a name can stand.
  const message = error.message
    .replace(/^axis\.within/, 'within')
    .replace(/^axis\.direction/, 'axis')
    .replace(
      /\b[a-z]+[A-Z]\w+|(?<=^|\b(?:needs|drop|and|or) )[a-z]+\b/g,
      (word) => flags.get(word) ?? word,
    );
  return new HyperplanesError(error.code, message);
}

function isNamedStart(initial: string | undefined): initial is 'windows' | 'random' | undefined {
  return initial === undefined || initial === 'windows' || initial === 'random';
}

async function readIndices(path: string): Promise<number[]> {
  const text = await readFile(path, 'utf8').catch((error) =>
    Promise.reject(accessError(error, 'read', path)),
  );
  return Array.from(text.matchAll(/[^\s,;]+/g), ({ 0: word, index }) => {
    if (Number.isInteger(Number(word))) return Number(word);
    const line = text.slice(0, index).split('\n').length;
    throw new HyperplanesError(
      'invalid-file',
      `${path}, line ${line}: "${word.slice(0, 20)}" is not the index of a point.`,
    );
  });
}
