import { HyperplanesError } from '../errors.js';
import type { FitOptions, FitterOptions, PaperOptions } from '../types.js';
import { inverseRows, isAffine } from '../points/affine.js';
import type { Input } from '../points/check-points.js';
import { counterpart } from './counterparts.js';
import { describe, isList, isWhole } from '../points/describe.js';

/** Throws where `value`, which is not undefined, will not do for the option `name`. */
type Rule = (value: unknown, name: string) => void;

/** `GPUBufferUsage.COPY_DST`; Node has no such global. */
const COPY_DST = 0x8;
const MAX_PLANES = 4096;

export function refuseOption(message: string): never {
  throw new HyperplanesError('invalid-option', message);
}

const rule =
  (wanted: string, holds: (value: unknown) => boolean): Rule =>
  (value, name) => {
    if (!holds(value)) refuseOption(`${name} must be ${wanted}, not ${describe(value)}`);
  };
const has = (value: unknown, method: string): boolean =>
  typeof (value as Record<string, unknown> | null)?.[method] === 'function';
const oneOf = (...names: string[]): Rule =>
  rule(`one of ${names.map(describe).join(', ')}`, (value) => names.includes(value as string));
const upTo = (most: number): Rule =>
  rule(`a whole number from 1 to ${most}`, (value) => isWhole(value, 1, most));
const whole = (least: number): Rule =>
  rule(`a whole number, at least ${least}`, (value) => isWhole(value, least));
const length = rule(
  'a finite number above 0',
  (value) => Number.isFinite(value) && (value as number) > 0,
);
const flag = rule('true or false', (value) => typeof value === 'boolean');
const vector = (dim: number, wanted: string, holds: (values: number[]) => boolean): Rule =>
  rule(
    `${dim} ${wanted}`,
    (value) => isList(value) && value.length === dim && holds(Array.from(value)),
  );
const direction = (dim: number): Rule =>
  vector(
    dim,
    'finite numbers, not all 0',
    (values) => values.every(Number.isFinite) && values.some(Boolean),
  );

function record(rules: Record<string, Rule>, required: string[] = []): Rule {
  return (value, name) => {
    if (typeof value !== 'object' || value === null || isList(value)) {
      refuseOption(`${name || 'The options'} must be an object, not ${describe(value)}`);
    }
    const path = name && `${name}.`;
    for (const key of Object.keys(value)) {
      if (Object.hasOwn(rules, key)) continue;
      const ours = counterpart(key, Object.keys(rules));
      refuseOption(
        `Unknown option ${describe(path + key)}; ${ours ? `did you mean ${ours}? The` : 'the'} options are ${Object.keys(rules).join(', ')}`,
      );
    }
    for (const key in rules) {
      const field = (value as Record<string, unknown>)[key];
      if (field !== undefined || required.includes(key)) rules[key](field, path + key);
    }
  };
}

function paperRules(dim: number): Record<keyof PaperOptions, Rule> {
  const plane: Rule = (value, name) => {
    const { normal, offset } = (value ?? {}) as Record<string, unknown>;
    direction(dim)(normal, `${name}.normal`);
    rule('a finite number', Number.isFinite)(offset, `${name}.offset`);
  };
  return {
    kernel: oneOf('inverse-square', 'inverse', 'exponential'),
    phases: oneOf('initial', 'soft', 'hard', 'full'),
    distanceCut: length,
    maxPoints: whole(1),
    initial: (value, name) => {
      if (Array.isArray(value) && value.length)
        value.forEach((each, j) => plane(each, `${name}[${j}]`));
      else
        rule(
          `'windows', 'random' or an array of at least one plane`,
          (kind) => kind === 'windows' || kind === 'random',
        )(value, name);
    },
    starts: whole(1),
    sweep: upTo(MAX_PLANES),
    candidates: upTo(2 ** 22),
    iterations: whole(1),
  };
}

function sharedRules({
  dim,
  count,
}: Input): Record<Exclude<keyof FitOptions, keyof PaperOptions>, Rule> {
  const corner = vector(dim, 'numbers', (values) =>
    values.every((value) => typeof value === 'number' && !Number.isNaN(value)),
  );
  const placement = rule(
    'an invertible affine transform of 3D points, as 16 column-major numbers',
    (value) => dim === 3 && isAffine(value) && inverseRows(value).flat().every(Number.isFinite),
  );
  const degrees = rule(
    'from 0 to 90 degrees',
    (value) => typeof value === 'number' && value >= 0 && value <= 90,
  );
  return {
    method: oneOf('robust', 'paper'),
    window: length,
    minPoints: whole(0),
    maxPlanes: whole(1),
    planeCount: upTo(MAX_PLANES),
    axis: record({ direction: direction(dim), within: degrees, perpendicular: flag }, [
      'direction',
    ]),
    subset: (value, name) => {
      if (!isList(value))
        refuseOption(`${name} must be an array of point indices, not ${describe(value)}`);
      for (let i = 0; i < value.length; i++) {
        if (!isWhole(value[i], 0, count - 1))
          refuseOption(
            `${name}[${i}] must index one of the ${count} points, and is ${describe(value[i])}`,
          );
      }
    },
    clip: record({ min: corner, max: corner, matrix: placement }, ['min', 'max']),
    facets: flag,
    splitPatches: flag,
    regularize: rule(
      'true, false or an angle above 0 and up to 30 degrees',
      (value) =>
        typeof value === 'boolean' || (typeof value === 'number' && value > 0 && value <= 30),
    ),
    up: (value, name) => {
      if (dim !== 3) refuseOption(`${name} needs 3D points, and dim is ${dim}`);
      (isList(value) ? direction(3) : oneOf('x', 'y', 'z', '-x', '-y', '-z'))(value, name);
    },
    viewpoint: vector(dim, 'finite numbers', (values) => values.every(Number.isFinite)),
    followNormals: flag,
    distances: flag,
    softWeights: flag,
    labelBuffer: rule(
      `true, false or a GPUBuffer of at least ${4 * count} bytes with the COPY_DST usage`,
      (value) =>
        typeof value === 'boolean' ||
        (has(value, 'mapAsync') &&
          (value as GPUBuffer).size >= 4 * count &&
          !!((value as GPUBuffer).usage & COPY_DST)),
    ),
    seed: rule('a whole number', Number.isSafeInteger),
    signal: rule('an AbortSignal', (value) => has(value, 'addEventListener')),
    onProgress: rule('a function', (value) => typeof value === 'function'),
  };
}

/** Refuses the paper's options where they would have no effect, or would leave the number of planes undecided. */
function checkPaperStart(options: FitOptions): void {
  const { initial = options.sweep ? 'random' : 'windows', planeCount, sweep } = options;
  if (sweep && (initial !== 'random' || planeCount))
    refuseOption(
      'sweep picks the number of planes from random starts: drop initial and planeCount',
    );
  if (initial === 'windows' && !options.window)
    refuseOption(`method 'paper' needs window, the full width of a plane's slab`);
  if (initial === 'random' && !sweep && !planeCount)
    refuseOption(`initial 'random' needs planeCount`);
  if (initial !== 'random' && options.starts)
    refuseOption(`starts needs initial 'random' or sweep`);
  for (const name of ['candidates', 'maxPoints'] as const) {
    if (initial !== 'windows' && options[name]) refuseOption(`${name} needs initial 'windows'`);
  }
  if (typeof initial !== 'string' && planeCount && planeCount !== initial.length) {
    refuseOption(`planeCount is ${planeCount}, and initial holds ${initial.length} planes`);
  }
}

export function checkOptions(options: FitOptions, input: Input): void {
  const paperOnly = paperRules(input.dim);
  for (const name of ['backend', 'device']) {
    if (typeof options === 'object' && options && name in options)
      refuseOption(`${name} is an option of createFitter, not of a fitter's fit`);
  }
  record({ ...sharedRules(input), ...paperOnly })(options, '');
  const {
    planeCount = 0,
    maxPlanes = Infinity,
    minPoints = 0,
    maxPoints = Infinity,
    clip,
  } = options;
  if (planeCount > maxPlanes)
    refuseOption(`planeCount (${planeCount}) is above maxPlanes (${maxPlanes})`);
  if (minPoints > maxPoints)
    refuseOption(`minPoints (${minPoints}) is above maxPoints (${maxPoints})`);
  if (options.splitPatches && planeCount)
    refuseOption(
      'splitPatches changes the number of planes, so it cannot go with planeCount; use maxPlanes',
    );
  if (options.splitPatches && input.dim > 3)
    refuseOption(`splitPatches needs 2D or 3D points, and dim is ${input.dim}`);
  if (options.viewpoint && options.followNormals)
    refuseOption('viewpoint and followNormals both set the way that normals point: choose one');
  for (let k = 0; clip && k < input.dim; k++)
    if (clip.min[k] > clip.max[k]) refuseOption(`clip.min[${k}] is above clip.max[${k}]`);
  if (options.method === 'paper') return checkPaperStart(options);
  for (const name in paperOnly)
    if (options[name as keyof PaperOptions] !== undefined)
      refuseOption(`${name} needs method 'paper'`);
}

export function checkFitterOptions(options: FitterOptions): void {
  record({
    backend: oneOf('auto', 'webgpu', 'cpu'),
    device: rule('a GPUDevice', (value) => has(value, 'createBuffer')),
  })(options, '');
  if (options.backend === 'cpu' && options.device)
    refuseOption(`device cannot go with backend 'cpu'`);
}
