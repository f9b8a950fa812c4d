// The public data types. Programs and stored results depend on them: add, but do not change.

/** Points in host memory, point after point. They are never changed. */
export interface Points {
  positions: Float32Array | Float64Array;
  /** Coordinates a point, from 2 to 16. */
  dim: number;
  /** Elements from one point to the next. Default: `dim`. */
  stride?: number;
  /** Elements before the first point. Default: 0. */
  offset?: number;
  /** `dim` packed numbers a point, of either orientation. Used when present, never required. */
  normals?: Float32Array | Float64Array;
  /** Red, green and blue, from 0 to 255. The fit ignores them. */
  colors?: Uint8Array;
  /** A 3D affine transform to apply first: 16 numbers, column-major, as in three.js. */
  matrix?: ArrayLike<number>;
  /** A byte a point. Where it is not 0, the point is left out of the fit and gets label -1. */
  excluded?: Uint8Array;
  crs?: CoordinateSystem;
}

export interface LengthUnit {
  /** Such as `metre`, `foot` or `US survey foot`. */
  name: string;
  metres: number;
}

/** What a file says of its coordinates. Any part may be missing. */
export interface CoordinateSystem {
  name?: string;
  /** The EPSG code of the horizontal system. */
  epsg?: number;
  verticalEpsg?: number;
  wkt?: string;
  /** Of x and y. */
  planUnit?: LengthUnit;
  /** Of z. */
  heightUnit?: LengthUnit;
}

/** f32 points in a `GPUBuffer` with STORAGE usage, on the device that the fitter was given. */
export interface BufferPoints extends Pick<Points, 'dim' | 'stride' | 'offset' | 'matrix'> {
  buffer: GPUBuffer;
  count: number;
}

/** Several chunks fitted as one cloud. Labels run through the chunks in order. */
export interface ChunkedPoints {
  chunks: readonly Points[];
  crs?: CoordinateSystem;
}

/** Points too many to hold. Each call of `read` yields all of them, in the same order. */
export interface PointStream {
  dim: number;
  count: number;
  crs?: CoordinateSystem;
  read(): AsyncIterable<Points>;
}

export type PointInput =
  Points | BufferPoints | ChunkedPoints | PointStream | readonly ArrayLike<number>[];

export type Backend = 'webgpu' | 'cpu';
export type Method = 'robust' | 'paper';

export interface FitterOptions {
  /** Default: `'auto'`. `'webgpu'` never falls back to the CPU. */
  backend?: Backend | 'auto';
  /** A device to share. It stays the caller's to destroy. */
  device?: GPUDevice;
}

/** `normal · x = offset`. */
export interface PlaneEquation {
  normal: number[];
  offset: number;
}

/** Keeps every normal within `within` degrees of `direction`, or of the directions perpendicular to it. */
export interface AxisConstraint {
  direction: readonly number[];
  /** Default: 5. */
  within?: number;
  perpendicular?: boolean;
}

/** An axis-aligned box, or in 3D one that `matrix` (column-major, affine) places in the points' space. */
export interface ClipBox {
  min: readonly number[];
  max: readonly number[];
  matrix?: ArrayLike<number>;
}

/** An axis, or any direction as three numbers. */
export type Up = 'x' | 'y' | 'z' | '-x' | '-y' | '-z' | readonly number[];

export interface Progress {
  stage: 'read' | 'upload' | 'search' | 'refine' | 'label' | 'outline';
  /** Of the whole fit, from 0 to 1. It never falls. */
  fraction: number;
}

/** The published method's variants. They need `method: 'paper'`. */
export interface PaperOptions {
  /** The Phase I kernel: 1/D², 1/D or exp(-D). Default: `'inverse-square'`. */
  kernel?: 'inverse-square' | 'inverse' | 'exponential';
  /** Which phases follow the initial values. Default: `'full'`, or `'hard'` with a warning where Phase I makes the fit clearly worse. */
  phases?: 'initial' | 'soft' | 'hard' | 'full';
  /** Points further than this from every plane stay out of Phase II and get label -1. */
  distanceCut?: number;
  /** The most points that an initial window may hold. */
  maxPoints?: number;
  /** Window histograms (the default), `planeCount` random planes, or the caller's planes. */
  initial?: 'windows' | 'random' | readonly PlaneEquation[];
  /** How many random starts to try; the cheapest wins. */
  starts?: number;
  /** Fits 1 to `sweep` planes from random starts and keeps the count with the least BIC. */
  sweep?: number;
  /** How many candidate normals to try. */
  candidates?: number;
  /** The cap on Phase I's iterations. */
  iterations?: number;
}

export interface FitOptions extends PaperOptions {
  /** Default: `'robust'`. */
  method?: Method;
  /** The full width of a plane's slab, in the data's units. */
  window?: number;
  /** The fewest points that a plane may have. */
  minPoints?: number;
  /** Keeps at most this many planes, the largest. */
  maxPlanes?: number;
  /** Asks for exactly this many planes. */
  planeCount?: number;
  axis?: AxisConstraint;
  /** Indices of the points to fit. The others get label -1. */
  subset?: ArrayLike<number>;
  /** Fits only the points inside. The others get label -1. */
  clip?: ClipBox;
  /** With `false`, leaves out the facets of curved surfaces. Default: `true`. */
  facets?: boolean;
  /** Gives each connected patch a plane of its own. */
  splitPatches?: boolean;
  /** Makes planes exactly parallel, perpendicular, level or plumb where they are within this many degrees of it. `true` is 5. */
  regularize?: boolean | number;
  /** 3D: the direction that slopes, bearings and heights follow. Default: `'z'`. */
  up?: Up;
  /** The sensor's position. Every normal is turned towards it. */
  viewpoint?: readonly number[];
  /** Turns each normal to the side that most of its points' `normals` face. */
  followNormals?: boolean;
  /** Also returns `distances`. */
  distances?: boolean;
  /** Also returns `weights`. */
  softWeights?: boolean;
  /** Also writes the labels, as i32, to this buffer (COPY_DST), or with `true` to a new one that the caller then owns. */
  labelBuffer?: GPUBuffer | boolean;
  /** Default: 0. */
  seed?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** A connected part of a plane in 3D. */
export interface Patch {
  /** The outer ring, anticlockwise about the normal. The first vertex is not repeated. */
  outline: number[][];
  /** Rings that run the other way. */
  holes: number[][][];
  /** Measured in the plane, less the holes. */
  area: number;
  /** It may be estimated from a sample. */
  count: number;
  /** The mean of its points, which may lie in a hole. */
  centroid: number[];
}

/** A connected part of a line in 2D. */
export interface Segment {
  start: number[];
  end: number[];
  length: number;
  count: number;
}

/**
 * The default of the type parameters below, whose other value makes optional fields required. TypeScript relates `any` to
 * that value both ways, so a variable that was inferred from a 3D fit still takes any other result, as it did in 0.1.0.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Unsaid = any;

type IfSaid<Parameter, Then, Otherwise> = unknown extends Parameter ? Otherwise : Then;

/** `Hyperplane<3>` has the fields of a `Plane3D`. */
export type Hyperplane<in out Dim extends 3 = Unsaid> = {
  [Key in keyof IfSaid<Dim, Plane3D, PlaneFields>]: IfSaid<Dim, Plane3D, PlaneFields>[Key];
};

interface PlaneFields extends PlaneEquation {
  /** How many points carry its label. */
  count: number;
  /** The root mean square of those points' distances. */
  rms: number;
  /** The greatest of their signed distances less the least. Results stored by 0.1.0 lack it. */
  flatness?: number;
  centroid: number[];
  /** The standard deviation of the noise along the normal. */
  noise: number;
  /** Standard errors: of the normal's direction in radians, of `offset`, and of the plane's position at its centroid. */
  standardError: { normal: number; offset: number; position: number };
  /** Whether it is a facet of a curved surface, such as rolling ground. Results stored by 0.1.0 lack it. */
  curved?: boolean;
  /** 3D: largest first. */
  patches?: Patch[];
  /** 3D: the patches' areas, summed. */
  area?: number;
  /** 3D: degrees from the horizontal. */
  slope?: number;
  /** 3D: the compass bearing of steepest descent, in degrees clockwise from north, which is +y where z is up. */
  dipDirection?: number;
  /** 2D: longest first. */
  segments?: Segment[];
}

export interface Plane3D extends PlaneFields {
  patches: Patch[];
  area: number;
  slope: number;
  dipDirection: number;
}

/** A straight stretch that the outlines of two patches share. */
export interface Edge {
  /** Indices into `hyperplanes`, and into each one's `patches`. */
  planes: [number, number];
  patches: [number, number];
  start: number[];
  end: number[];
  length: number;
  /** Between the two faces, in degrees: 90 on a box, and near 180 where they are almost one. */
  angle: number;
  /** The faces fall away from a ridge and rise from a valley. At a corner, as of two walls, they do neither. */
  kind: 'ridge' | 'valley' | 'corner';
}

export interface FitStats {
  /** Wall time of the whole fit. */
  ms: number;
  /** The part of `ms` not spent waiting for kernels. */
  hostMs: number;
  /** Wall time by stage. */
  stages: Partial<Record<Progress['stage'], number>>;
  /** Round trips to the device. */
  readbacks: number;
}

/** `FitResult<3>` has the fields of a `FitResult3D`. */
export type FitResult<in out Dim extends 3 = Unsaid> = {
  [Key in keyof IfSaid<Dim, FitResult3D, ResultFields>]: IfSaid<
    Dim,
    FitResult3D,
    ResultFields
  >[Key];
};

interface ResultFields {
  dim: number;
  method: Method;
  /** Largest first. */
  hyperplanes: Hyperplane[];
  /** For each input point, an index into `hyperplanes`, or -1. */
  labels: Int32Array;
  /** 3D: longest first. */
  edges?: Edge[];
  /** The option `up` as a unit vector, where it was given. */
  up?: number[];
  /** That of the points. Areas and lengths are in its `planUnit`. */
  crs?: CoordinateSystem;
  /** How many points have a NaN or infinite coordinate. */
  invalid: number;
  /** What really ran. */
  backend: Backend;
  /** The adapter's name, where `backend` is `'webgpu'`. */
  adapter?: string;
  /** Why there are no hyperplanes, where there are none. */
  reason?: string;
  /** What the caller should know, such as a fall-back after device loss. */
  warnings: string[];
  /** Hints on reading the result, where there are any, such as that z seems not to be up. */
  notes?: string[];
  stats: FitStats;
  /** With `distances`: each point's `normal · x - offset` for its own plane, or NaN where it has none. */
  distances?: Float32Array;
  /** With `softWeights`: a row of `hyperplanes.length` weights for each point. */
  weights?: Float32Array;
  /** With `sweep`: the cost curve. */
  sweep?: { planes: number; cost: number; bic: number }[];
  /** With `labelBuffer`. */
  labelBuffer?: GPUBuffer;
}

export interface FitResult3D extends ResultFields {
  hyperplanes: Hyperplane<3>[];
  edges: Edge[];
}

/** Points that are known to be 3D give a result that is known to be. */
export interface Fit<Options = FitOptions> {
  (points: PointInput & { dim: 3 }, options?: Options): Promise<FitResult<3>>;
  (points: PointInput, options?: Options): Promise<FitResult>;
}

/** `[Symbol.dispose]()`, in programs whose library has that symbol. */
type Disposal = { [Key in SymbolConstructor[keyof SymbolConstructor & 'dispose']]: () => void };

/** `Fitter<true>`, which `createFitter` gives, is known to work with `using`. One that a program makes need not. */
export type Fitter<in out Ours extends true = Unsaid> = {
  [Key in keyof (FitterFields & IfSaid<Ours, Disposal, Partial<Disposal>>)]: (FitterFields &
    IfSaid<Ours, Disposal, Partial<Disposal>>)[Key];
};

interface FitterFields {
  fit: Fit;
  /** Frees what the fitter made. It never destroys the caller's device or buffers. */
  dispose(): void;
}
