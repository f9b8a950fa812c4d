import { factorise, inverseIteration } from '../../math/inverse-iteration.js';
import {
  BINS,
  Cell,
  CELL_WORDS,
  FIRST_WINDOW,
  Found,
  foundWords,
  hash,
  LANES,
  MOST_DRAWN_DIM,
  MOST_SAMPLE,
  NULL_CONTRAST,
  REACH,
  RIDGE,
  SALT_MASK,
  SETTLED,
  type SearchBatch,
} from '../search.js';
import type { CpuCloud } from './cloud.js';

const X_LOG_X = Float64Array.from({ length: MOST_SAMPLE + 1 }, (_, x) => (x ? x * Math.log(x) : 0));
/** By the bins in a sideband: how many times its points the window would hold by chance, and the logs of the two shares. */
const ODDS = Float64Array.from(
  { length: BINS + 1 },
  (_, bins) => (2 * NULL_CONTRAST) / (2 ** bins - 1),
);
const LOG_IN = ODDS.map((odds) => Math.log(odds / (1 + odds)));
const LOG_OUT = ODDS.map((odds) => -Math.log(1 + odds));

/** The binomial log-likelihood ratio of a window against its fuller sideband. */
function contrast(inside: number, beside: number, bins: number): number {
  if (inside <= ODDS[bins] * beside) return 0;
  return (
    X_LOG_X[inside] +
    X_LOG_X[beside] -
    X_LOG_X[inside + beside] -
    inside * LOG_IN[bins] -
    beside * LOG_OUT[bins]
  );
}

/** The work of shaders/lib/search.wgsl, in one cell at a time. Points and planes are relative to the sample's mean. */
class Climber {
  private readonly points: Float64Array;
  private readonly distances = new Float64Array(MOST_SAMPLE);
  private readonly weights = new Float64Array(MOST_SAMPLE);
  /** Below the plane and then above it. The first of each side is for points out of reach. */
  private readonly histogram = new Int32Array(2 * (BINS + 1));
  private readonly centre: Float64Array;
  private readonly normal: Float64Array;
  private readonly bestNormal: Float64Array;
  private readonly mean: Float64Array;
  private readonly covariance: Float64Array;
  private readonly factor: Float64Array;
  private size = 0;
  private state = 0;
  private spread = 0.5;
  private reach = 0.5;
  private finest = 0.5;
  private widest = 0.5;
  private offset = 0.5;
  private halfWidth = 0.5;

  constructor(private readonly dim: number) {
    this.points = new Float64Array(MOST_SAMPLE * dim);
    this.centre = new Float64Array(dim);
    this.normal = new Float64Array(dim);
    this.bestNormal = new Float64Array(dim);
    this.mean = new Float64Array(dim);
    this.covariance = new Float64Array(dim * dim);
    this.factor = new Float64Array(dim * dim);
  }

  enter(positions: Float64Array, cells: Float32Array, at: number): void {
    const { dim, points, centre } = this;
    const first = cells[at + Cell.First] | 0;
    const size = cells[at + Cell.Sample] | 0;
    const step = ((cells[at + Cell.Count] * 256) / size) | 0;
    let squares = 0;
    for (let k = 0; k < dim; k++) {
      let sum = 0;
      for (let i = 0; i < size; i++) {
        const value = positions[(first + ((i * step) >> 8)) * dim + k];
        points[i * dim + k] = value;
        sum += value;
      }
      centre[k] = sum / size;
      for (let i = 0; i < size; i++) {
        const value = points[i * dim + k] - centre[k];
        points[i * dim + k] = value;
        squares += value * value;
      }
    }
    this.size = size;
    this.spread = Math.sqrt(squares / size / (dim - 1));
    this.finest = cells[at + Cell.Finest];
    this.widest = cells[at + Cell.Widest];
  }

  /** Windows come in octaves, so each climber has its own phase. */
  seed(seed: number, climber: number): void {
    this.state = hash(seed + climber);
    this.reach = REACH * this.spread * 2 ** (this.below(1024) / 1024 - 0.5);
  }

  /** Starts from the best of some planes through `dim` points. Every other one is drawn from points that are close on the curve. */
  draw(draws: number): void {
    const { dim, size, normal, bestNormal } = this;
    const base = this.state;
    let best = -1;
    let bestOffset = 0;
    const enough = SETTLED * size;
    for (let lane = 0; lane < LANES && best < enough; lane++) {
      this.state = hash(base + lane);
      for (let turn = 0; turn < draws && best < enough; turn++) {
        const span = (lane + turn) & 1 ? Math.min(size, Math.max(4 * dim, size >> 2)) : size;
        const first = this.below(size - span + 1);
        if (dim === 3)
          this.through3(
            first + this.below(span),
            first + this.below(span),
            first + this.below(span),
          );
        else this.throughSample(first, span);
        const score = this.chooseWindow();
        if (!(score > best)) continue;
        best = score;
        bestOffset = this.offset;
        for (let k = 0; k < dim; k++) bestNormal[k] = normal[k];
      }
    }
    for (let k = 0; k < dim; k++) normal[k] = bestNormal[k];
    this.offset = bestOffset;
  }

  /** Starts from the principal plane of the points near one of them. */
  startNearby(): void {
    const { dim, size, points, weights } = this;
    const anchor = this.below(size) * dim;
    const soft = 0.25 * this.spread ** 2 * (dim - 1);
    for (let i = 0; i < size; i++) {
      let square = 0;
      for (let k = 0; k < dim; k++) square += (points[i * dim + k] - points[anchor + k]) ** 2;
      weights[i] = Math.min(1, (soft / square) ** 8);
    }
    weights[anchor / dim] = 0;
    this.randomNormal();
    this.refit(3);
  }

  startFrom(hints: Float32Array, at: number): void {
    this.offset = 0;
    for (let k = 0; k < this.dim; k++) {
      this.normal[k] = hints[at + k];
      this.offset += hints[at + k] * (hints[at + this.dim + k] - this.centre[k]);
    }
  }

  climb(steps: number, found: Float32Array, at: number): void {
    const { dim, size, distances, weights, normal, mean, covariance } = this;
    let score = 0;
    let inliers = 0;
    let near = 0;
    for (let step = 0; step < steps; step++) {
      score = this.chooseWindow();
      const { halfWidth } = this;
      if (dim > MOST_DRAWN_DIM && step < steps - 2) {
        // Inverse-square weights that sharpen step by step reach a plane from much further than a window does.
        const soft = (this.spread * 0.5 * 0.02 ** (step / steps)) ** 2;
        for (let i = 0; i < size; i++) weights[i] = soft / (soft + distances[i] * distances[i]);
      } else {
        near = 0;
        for (let i = 0; i < size; i++) {
          weights[i] = Number(Math.abs(distances[i]) < halfWidth);
          near += Number(Math.abs(distances[i]) < 2 * halfWidth);
        }
      }
      inliers = this.refit(1);
      if (inliers <= dim && dim <= MOST_DRAWN_DIM) return;
    }
    let variance = 0;
    let next = at + Found.Normal + 2 * dim;
    for (let row = 0; row < dim; row++) {
      found[at + Found.Normal + row] = normal[row];
      found[at + Found.Normal + dim + row] = this.centre[row] + mean[row];
      for (let k = 0; k <= row; k++) {
        found[next++] = covariance[row * dim + k];
        variance += (k < row ? 2 : 1) * normal[row] * normal[k] * covariance[row * dim + k];
      }
    }
    found[at + Found.Score] = score;
    found[at + Found.Inliers] = inliers;
    found[at + Found.Near] = near;
    found[at + Found.Variance] = Math.max(0, variance);
  }

  private below(limit: number): number {
    this.state = hash(this.state + 1);
    return ((this.state >>> 16) * limit) >>> 16;
  }

  private randomNormal(): void {
    for (let k = 0; k < this.dim; k++) this.normal[k] = this.below(1024) - 511.5;
  }

  private through3(a: number, b: number, c: number): void {
    const { points, normal } = this;
    const x = points[3 * a],
      y = points[3 * a + 1],
      z = points[3 * a + 2];
    const ux = points[3 * b] - x,
      uy = points[3 * b + 1] - y,
      uz = points[3 * b + 2] - z;
    const vx = points[3 * c] - x,
      vy = points[3 * c + 1] - y,
      vz = points[3 * c + 2] - z;
    const nx = uy * vz - uz * vy,
      ny = uz * vx - ux * vz,
      nz = ux * vy - uy * vx;
    const square = nx * nx + ny * ny + nz * nz;
    // Points in line, or one point drawn twice, give no normal.
    const isSound = square > 1e-9 * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz);
    const scale = isSound ? 1 / Math.sqrt(square) : 0;
    normal[0] = nx * scale;
    normal[1] = ny * scale;
    normal[2] = isSound ? nz * scale : 1;
    this.offset = normal[0] * x + normal[1] * y + normal[2] * z;
  }

  /** Gram-Schmidt on the sample's edges, and last on a random vector, which leaves the normal. */
  private throughSample(first: number, span: number): void {
    const { dim, points, normal, factor: basis } = this;
    const anchor = (first + this.below(span)) * dim;
    for (let row = 0; row < dim; row++) {
      if (row === dim - 1) this.randomNormal();
      else {
        const other = (first + this.below(span)) * dim;
        for (let k = 0; k < dim; k++) normal[k] = points[other + k] - points[anchor + k];
      }
      for (let done = 0; done < row; done++) {
        let along = 0;
        for (let k = 0; k < dim; k++) along += normal[k] * basis[done * dim + k];
        for (let k = 0; k < dim; k++) normal[k] -= along * basis[done * dim + k];
      }
      let square = 1e-36;
      for (let k = 0; k < dim; k++) square += normal[k] * normal[k];
      const scale = 1 / Math.sqrt(square);
      for (let k = 0; k < dim; k++) {
        normal[k] *= scale;
        basis[row * dim + k] = normal[k];
      }
    }
    this.offset = 0;
    for (let k = 0; k < dim; k++) this.offset += normal[k] * points[anchor + k];
  }

  private vote(): void {
    const { dim, size, points, distances, histogram, normal, offset } = this;
    const scale = 2 ** BINS / this.reach;
    const nx = normal[0],
      ny = normal[1],
      nz = dim > 2 ? normal[2] : 0;
    for (let bin = 0; bin < histogram.length; bin++) histogram[bin] = 0;
    for (let i = 0, at = 0; i < size; i++, at += dim) {
      let distance = nx * points[at] + ny * points[at + 1] - offset;
      if (dim === 3) distance += nz * points[at + 2];
      else for (let k = 2; k < dim; k++) distance += normal[k] * points[at + k];
      distances[i] = distance;
      const level = (distance * scale) | 0;
      const sign = level >> 31;
      const bin = Math.clz32(((level ^ sign) - sign) | 1) - (31 - BINS);
      histogram[(bin & ~(bin >> 31)) + ((BINS + 1) & ~sign)]++;
    }
  }

  /** Sets `halfWidth` to the window of most contrast, and returns that. Any `dim` points fit a plane, so they do not count. */
  private chooseWindow(): number {
    this.vote();
    const { dim, histogram: h, finest, widest } = this;
    const ABOVE = BINS + 1;
    let inside = this.size - dim - h[0] - h[ABOVE];
    let below = 0;
    let above = 0;
    let best = 0;
    let halfWidth = this.reach;
    this.halfWidth = Math.max(finest, Math.min(widest, halfWidth / 2 ** FIRST_WINDOW));
    for (let window = 1; window < BINS; window++) {
      halfWidth /= 2;
      below += h[window];
      above += h[ABOVE + window];
      inside -= h[window] + h[ABOVE + window];
      if (inside <= 0 || halfWidth < finest) break;
      if (window < FIRST_WINDOW || halfWidth > widest) continue;
      const near = contrast(inside, Math.max(h[window], h[ABOVE + window]), 1);
      const score = Math.max(near, contrast(inside, Math.max(below, above), window));
      if (score <= best) continue;
      best = score;
      this.halfWidth = halfWidth;
    }
    return best;
  }

  private moments3(): number {
    const { size, points, weights, mean, covariance: c } = this;
    let total = 1e-30,
      sx = 0,
      sy = 0,
      sz = 0,
      xx = 0,
      xy = 0,
      xz = 0,
      yy = 0,
      yz = 0,
      zz = 0;
    for (let i = 0; i < size; i++) {
      const w = weights[i];
      const x = w * points[3 * i],
        y = w * points[3 * i + 1],
        z = w * points[3 * i + 2];
      total += w;
      sx += x;
      sy += y;
      sz += z;
      xx += x * x;
      xy += x * y;
      xz += x * z;
      yy += y * y;
      yz += y * z;
      zz += z * z;
    }
    const x = sx / total,
      y = sy / total,
      z = sz / total;
    mean[0] = x;
    mean[1] = y;
    mean[2] = z;
    c[0] = xx / total - x * x;
    c[3] = xy / total - x * y;
    c[4] = yy / total - y * y;
    c[6] = xz / total - x * z;
    c[7] = yz / total - y * z;
    c[8] = zz / total - z * z;
    return total;
  }

  private moments(): number {
    const { dim, size, points, weights, mean, covariance } = this;
    let total = 1e-30;
    mean.fill(0);
    covariance.fill(0);
    for (let i = 0, at = 0; i < size; i++, at += dim) {
      if (weights[i] === 0) continue;
      total += weights[i];
      for (let row = 0; row < dim; row++) {
        const along = weights[i] * points[at + row];
        mean[row] += along;
        for (let k = 0; k <= row; k++) covariance[row * dim + k] += along * points[at + k];
      }
    }
    for (let row = 0; row < dim; row++) {
      mean[row] /= total;
      for (let k = 0; k <= row; k++)
        covariance[row * dim + k] = covariance[row * dim + k] / total - mean[row] * mean[k];
    }
    return total;
  }

  /** Turns the plane towards the least-squares one of the weighted points, and returns their weight. */
  private refit(turns: number): number {
    const { dim, normal, mean, covariance, factor } = this;
    const total = dim === 3 ? this.moments3() : this.moments();
    let trace = 1e-30;
    for (let k = 0; k < dim * dim; k++) factor[k] = covariance[k];
    for (let k = 0; k < dim; k++) trace += covariance[k * dim + k];
    factorise(factor, dim, RIDGE * trace);
    for (let turn = 0; turn < turns; turn++) inverseIteration(factor, normal);
    this.offset = 0;
    for (let k = 0; k < dim; k++) this.offset += normal[k] * mean[k];
    return total;
  }
}

const climbers: Climber[] = [];

export function search(
  { positions, dim }: CpuCloud,
  { cells, homes, hints, seed }: SearchBatch,
): Float32Array {
  const climber = (climbers[dim] ??= new Climber(dim));
  const words = foundWords(dim);
  const found = new Float32Array(homes.length * words);
  const firstHinted = homes.length - hints.length / (2 * dim);
  for (let i = 0; i < homes.length; i++) {
    const at = homes[i] * CELL_WORDS;
    if (i === 0 || homes[i] !== homes[i - 1]) climber.enter(positions, cells, at);
    climber.seed(seed, (cells[at + Cell.Salt] + i) & SALT_MASK);
    if (i >= firstHinted) climber.startFrom(hints, (i - firstHinted) * 2 * dim);
    else if (dim > MOST_DRAWN_DIM) climber.startNearby();
    else climber.draw(cells[at + Cell.Draws]);
    climber.climb(i >= firstHinted ? 2 : cells[at + Cell.Steps], found, i * words);
  }
  return found;
}
