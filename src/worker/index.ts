// `hyperplanes/worker`: a fitter that leaves the page's thread free.
import { disposable } from '../disposable.js';
import { HyperplanesError } from '../errors.js';
import { checkFitterOptions, refuseOption } from '../input/check-options.js';
import { describe } from '../points/describe.js';
import type { Fit, Fitter, FitterOptions, PointInput } from '../types.js';
import { openLink } from './link.js';
import { remoteFit, type WorkerFitOptions } from './remote-fit.js';

export type { WorkerFitOptions };

export interface WorkerFitterOptions extends Pick<FitterOptions, 'backend'> {
  /** A worker that runs the package's `fit-worker.js`, for where that script is not found by itself. It stays the caller's to terminate. */
  worker?: Worker;
}

export interface WorkerFitter extends Fitter<true> {
  fit: Fit<WorkerFitOptions>;
}

/** Makes a fitter that runs in a Web Worker, on a device of its own, until `dispose()`. */
export async function createWorkerFitter(options: WorkerFitterOptions = {}): Promise<WorkerFitter> {
  if (describe(options) !== 'an object') checkFitterOptions(options);
  const { worker, ...rest } = options;
  const unknown = Object.keys(rest).find((name) => name !== 'backend');
  if (unknown === 'device')
    refuseOption('device cannot reach a worker: use createFitter({ device })');
  if (unknown) refuseOption(`Unknown option ${describe(unknown)}; the options are backend, worker`);
  checkFitterOptions(rest);
  if (worker !== undefined && typeof worker?.terminate !== 'function')
    refuseOption(`worker must be a Worker, not ${describe(worker)}`);
  const link = await openLink(rest.backend, worker);
  return disposable({
    fit: (points: PointInput, fitOptions?: WorkerFitOptions) => remoteFit(link, points, fitOptions),
    dispose: () => link.end(new HyperplanesError('disposed', 'The fitter has been disposed')),
  });
}
