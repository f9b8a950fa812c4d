import { factorise, inverseIteration } from '../../math/inverse-iteration.js';
import {
  FIRST_WINDOW,
  LEAST_GAIN,
  MAX_PROBE_POINTS,
  PROBE_BINS,
  RIDGE,
  windowScore,
  type Neighbourhood,
  type ProbeBatch,
  type ProbeResult,
} from '../probe.js';
import type { CpuCloud } from './cloud.js';

const WIDTHS = Float64Array.from({ length: PROBE_BINS }, (_, bin) => 2 ** (-bin / 2));
/** Squared distances are put in this many steps of the squared reach, so that a bin is a count of leading zeros. */
const STEPS = 2 ** 32;

/** One candidate at a time, in scratch arrays that all candidates share. */
class Climber {
  readonly normal: Float64Array;
  offset = 0;
  halfWidth = 0;
  score = 0;
  private count = 0;
  private reach = 0;
  private readonly points: Float64Array;
  private readonly residuals = new Float64Array(MAX_PROBE_POINTS);
  private readonly histogram = new Int32Array(PROBE_BINS + 1);
  private readonly mean: Float64Array;
  private readonly matrix: Float64Array;

  constructor(
    private readonly dim: number,
    private readonly batch: ProbeBatch,
  ) {
    this.normal = new Float64Array(dim);
    this.points = new Float64Array(MAX_PROBE_POINTS * dim);
    this.mean = new Float64Array(dim);
    this.matrix = new Float64Array(dim * dim);
  }

  enter(positions: Float64Array, { first, stride, count, centre, reach }: Neighbourhood): void {
    const { dim, points } = this;
    this.count = count;
    this.reach = reach;
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < dim; k++)
        points[i * dim + k] = positions[(first + i * stride) * dim + k] - centre[k];
    }
  }

  /** Histograms the distances and takes the window of most contrast, or the widest where none has any. */
  chooseWindow(): void {
    const { dim, count, reach, points, normal, offset, residuals, histogram } = this;
    const { finest, fixed } = this.batch;
    const toSteps = STEPS / (reach * reach);
    histogram.fill(0);
    let within = 0;
    let right = 0;
    let insideFinest = 0;
    for (let i = 0, at = 0; i < count; i++, at += dim) {
      let r = points[at] * normal[0] + points[at + 1] * normal[1] - offset;
      for (let k = 2; k < dim; k++) r += points[at + k] * normal[k];
      residuals[i] = r;
      const steps = r * r * toSteps;
      if (!(steps < STEPS)) continue;
      histogram[Math.clz32(steps)]++;
      within++;
      right += +(r > 0);
      insideFinest += +(Math.abs(r) <= finest);
    }
    // A fitted window is as full on one side as on the other.
    const fuller = Math.max(right, within - right);
    const rate = (inside: number, halfWidth: number): number =>
      windowScore(inside, 0, Math.min(within - inside, fuller - inside / 2), halfWidth, reach, dim);
    this.halfWidth = fixed ? finest : Math.max(finest, reach * WIDTHS[FIRST_WINDOW]);
    this.score = fixed ? rate(insideFinest, finest) : 0;
    if (fixed) return;
    for (
      let bin = PROBE_BINS - 1, inside = histogram[PROBE_BINS], rated = dim;
      bin >= FIRST_WINDOW;
      bin--
    ) {
      inside += histogram[bin];
      const halfWidth = reach * WIDTHS[bin];
      // A wider window with no more points is never better.
      if (inside <= rated || halfWidth < finest) continue;
      rated = inside;
      const score = rate(inside, halfWidth);
      if (score > this.score) {
        this.score = score;
        this.halfWidth = halfWidth;
      }
    }
  }

  /** One reweighted least-squares step at the chosen window's scale. */
  refit(): void {
    const { dim, mean, matrix, normal } = this;
    const weight = dim === 3 ? this.sum3() : dim === 2 ? this.sum2() : this.sum();
    let trace = 0;
    for (let k = 0; k < dim; k++) mean[k] /= weight;
    for (let row = 0; row < dim; row++) {
      for (let k = 0; k <= row; k++)
        matrix[row * dim + k] = matrix[row * dim + k] / weight - mean[row] * mean[k];
      trace += matrix[row * dim + row];
    }
    if (!(trace > 0)) return;
    factorise(matrix, dim, RIDGE * trace);
    inverseIteration(matrix, normal);
    inverseIteration(matrix, normal);
    this.offset = 0;
    for (let k = 0; k < dim; k++) this.offset += normal[k] * mean[k];
  }

  private sum(): number {
    const { dim, count, points, residuals, mean, matrix } = this;
    const sharpness = 1 / (this.halfWidth * this.halfWidth);
    mean.fill(0);
    matrix.fill(0);
    let total = 0;
    for (let i = 0, at = 0; i < count; i++, at += dim) {
      const weight = windowWeight(residuals[i] * residuals[i] * sharpness);
      if (weight === 0) continue;
      total += weight;
      for (let row = 0; row < dim; row++) {
        const weighted = weight * points[at + row];
        mean[row] += weighted;
        for (let k = 0; k <= row; k++) matrix[row * dim + k] += weighted * points[at + k];
      }
    }
    return total;
  }

  private sum2(): number {
    const { count, points, residuals, mean, matrix } = this;
    const sharpness = 1 / (this.halfWidth * this.halfWidth);
    let total = 0,
      sx = 0,
      sy = 0,
      xx = 0,
      yx = 0,
      yy = 0;
    for (let i = 0; i < count; i++) {
      const weight = windowWeight(residuals[i] * residuals[i] * sharpness);
      const x = points[2 * i],
        y = points[2 * i + 1];
      total += weight;
      sx += weight * x;
      sy += weight * y;
      xx += weight * x * x;
      yx += weight * y * x;
      yy += weight * y * y;
    }
    mean[0] = sx;
    mean[1] = sy;
    matrix[0] = xx;
    matrix[2] = yx;
    matrix[3] = yy;
    return total;
  }

  /** `sum` for scans, with every total in a register. */
  private sum3(): number {
    const { count, points, residuals, mean, matrix } = this;
    const sharpness = 1 / (this.halfWidth * this.halfWidth);
    let total = 0,
      sx = 0,
      sy = 0,
      sz = 0,
      xx = 0,
      yx = 0,
      yy = 0,
      zx = 0,
      zy = 0,
      zz = 0;
    for (let i = 0; i < count; i++) {
      const weight = windowWeight(residuals[i] * residuals[i] * sharpness);
      const x = points[3 * i],
        y = points[3 * i + 1],
        z = points[3 * i + 2];
      const wx = weight * x,
        wy = weight * y,
        wz = weight * z;
      total += weight;
      sx += wx;
      sy += wy;
      sz += wz;
      xx += wx * x;
      yx += wy * x;
      yy += wy * y;
      zx += wz * x;
      zy += wz * y;
      zz += wz * z;
    }
    mean[0] = sx;
    mean[1] = sy;
    mean[2] = sz;
    matrix[0] = xx;
    matrix[3] = yx;
    matrix[4] = yy;
    matrix[6] = zx;
    matrix[7] = zy;
    matrix[8] = zz;
    return total;
  }
}

/** The mixture's kernel, for a squared distance in half-widths. It ends at three of them. */
function windowWeight(square: number): number {
  const base = 1 / (1 + square);
  return square < 9 ? base * base * base : 0;
}

export function probe({ positions, dim }: CpuCloud, batch: ProbeBatch): ProbeResult {
  const { homes, neighbourhoods, steps, patience } = batch;
  const planes = batch.planes.slice();
  const halfWidths = new Float64Array(homes.length);
  const scores = new Float64Array(homes.length).fill(-1);
  const climber = new Climber(dim, batch);
  for (let c = 0, at = 0; c < homes.length; c++, at += dim + 1) {
    if (c === 0 || homes[c] !== homes[c - 1]) climber.enter(positions, neighbourhoods[homes[c]]);
    for (let k = 0; k < dim; k++) climber.normal[k] = planes[at + k];
    climber.offset = planes[at + dim];
    for (let step = 1, idle = 0; ; step++) {
      climber.chooseWindow();
      idle = climber.score >= Math.max(scores[c], 0) + LEAST_GAIN ? 0 : idle + 1;
      if (climber.score > scores[c]) {
        for (let k = 0; k < dim; k++) planes[at + k] = climber.normal[k];
        planes[at + dim] = climber.offset;
        halfWidths[c] = climber.halfWidth;
        scores[c] = climber.score;
      }
      if (step === steps || idle === patience) break;
      climber.refit();
    }
  }
  return { planes, halfWidths, scores };
}
