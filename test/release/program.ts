// A strict program for release 0.1.0. It is compiled and never run.
import { createFitter, fit, readPoints } from 'hyperplanes';
import type { FitOptions, FitResult, Fitter, Hyperplane, PointInput } from 'hyperplanes';
import { readResult } from 'hyperplanes/io';
import { fitGeometry } from 'hyperplanes/three';
import { createWorkerFitter } from 'hyperplanes/worker';

declare const positions: Float32Array;
declare const other: PointInput;
declare const geometry: Parameters<typeof fitGeometry>[0];
declare function openFitter(): Promise<Fitter>;

export let result = await fit({ positions, dim: 3 });
result = await fit(other);
result = await fit(await readPoints(new Blob()));
result = await readResult(new Blob());
result = { ...result, hyperplanes: result.hyperplanes.filter(({ area }) => (area ?? 0) > 1) };

const history = [await fit({ positions, dim: 3 })];
history.push(await fit([[0, 0]]));
export const isFlat = history[0].dim === 2;

export let pending = fit({ positions, dim: 3 });
pending = fit(other);

export let drawn = await fitGeometry(geometry);
drawn = await fit(other);

export let plane = history[0].hyperplanes[0];
plane = (await fit(other)).hyperplanes[0];
export const planes: Hyperplane[] = [plane, ...history[0].hyperplanes];

export interface NamedPlane extends Hyperplane {
  name: string;
}
export interface NamedResult extends FitResult {
  name: string;
}

export let fitter = await createFitter();
fitter = await openFitter();
fitter = await createWorkerFitter();

export const own: Fitter = { fit: (points, options) => fit(points, options), dispose() {} };
export class LoggingFitter implements Fitter {
  async fit(points: PointInput, options?: FitOptions): Promise<FitResult> {
    return fit(points, options);
  }
  dispose(): void {}
}
export const wrapped: typeof fit = async (points, options) => fit(points, options);
