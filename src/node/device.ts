// Finds an adapter in Node. HYPERPLANES_ADAPTER names the one route to take, or is `none`.
import { isMainThread } from 'node:worker_threads';
import { HyperplanesError } from '../errors.js';
import type { DeviceOpener, DeviceRequest, OpenedDevice } from '../kernels/webgpu/adapter.js';
import { openDawnDevice } from './dawn.js';
import { loadDawn } from './load-dawn.js';
import { inSentences, type Obstacle } from './obstacle.js';
import { ROUTES, type RouteTrial, type Route } from './routes.js';

export interface RouteReport extends Partial<Obstacle> {
  route: string;
  adapter?: string;
  software?: boolean;
}

function allowedRoutes(): readonly Route[] {
  const forced = process.env.HYPERPLANES_ADAPTER;
  if (!forced) return ROUTES;
  const routes = ROUTES.filter(({ name }) => name === forced);
  if (routes.length > 0 || forced === 'none') return routes;
  const names = ROUTES.map(({ name }) => name).join(', ');
  throw new HyperplanesError(
    'invalid-option',
    `HYPERPLANES_ADAPTER must be ${names} or none, not ${JSON.stringify(forced)}`,
  );
}

/** A worker thread's `process.env` is a copy, so what is set there never reaches the drivers. */
function unsetInWorker([first]: RouteTrial[]): Obstacle | undefined {
  const unset = Object.entries(first.environment ?? {})
    .filter(([name, value]) => process.env[name] !== value)
    .map(([name, value]) => `${name}=${value}`);
  if (isMainThread || unset.length === 0) return undefined;
  return {
    problem: "a worker thread cannot set the drivers' environment",
    remedy: `Start the Worker with { env: SHARE_ENV }, or start Node with ${unset.join(' ')}.`,
  };
}

/** `onObstacle` hears only of what the route's own remedy would not mend. */
async function follow(
  { name, remedy, attempts: plan }: Route,
  onObstacle?: DeviceRequest['onObstacle'],
): Promise<OpenedDevice | Obstacle> {
  const told = (obstacle: Obstacle): Obstacle => {
    onObstacle?.(inSentences(obstacle));
    return obstacle;
  };
  try {
    const attempts = plan();
    if (typeof attempts === 'string') return { problem: attempts, remedy };
    const dawn = await loadDawn();
    if ('problem' in dawn) return told(dawn);
    for (const attempt of attempts) {
      const opened = await openDawnDevice(dawn, attempt, { hardwareOnly: name === 'hardware' });
      if (opened) return opened;
    }
    const unset = unsetInWorker(attempts);
    return unset ? told(unset) : { problem: 'no adapter was found', remedy };
  } catch (error) {
    return { problem: (error as Error).message.split('\n')[0], remedy };
  }
}

export const openNodeDevice: DeviceOpener = async ({ hardwareOnly, onObstacle }) => {
  for (const route of allowedRoutes()) {
    if (hardwareOnly && route.name !== 'hardware') continue;
    const outcome = await follow(route, onObstacle);
    if ('device' in outcome) return outcome;
  }
  return undefined;
};

/** Why no route can work, if Dawn itself is the cause. */
export async function dawnObstacle(): Promise<Obstacle | undefined> {
  const dawn = allowedRoutes().length > 0 ? await loadDawn() : undefined;
  return dawn && 'problem' in dawn ? dawn : undefined;
}

/** What each route gives, in the order in which they are tried. */
export async function surveyRoutes(): Promise<RouteReport[]> {
  const allowed = allowedRoutes();
  const excluded = {
    problem: `HYPERPLANES_ADAPTER is ${process.env.HYPERPLANES_ADAPTER}`,
    remedy: 'Unset HYPERPLANES_ADAPTER.',
  };
  // No driver helps while Dawn cannot load.
  const obstacle = await dawnObstacle();
  const reports: RouteReport[] = [];
  for (const route of ROUTES) {
    const outcome = obstacle ?? (allowed.includes(route) ? await follow(route) : excluded);
    if ('device' in outcome) outcome.close();
    reports.push({
      route: route.name,
      ...('device' in outcome ? { adapter: outcome.name, software: outcome.software } : outcome),
    });
  }
  return reports;
}
