// Finds an adapter in Node. HYPERPLANES_ADAPTER names the one route to take, or is `none`.
import { HyperplanesError } from '../errors.js';
import type { DeviceOpener, OpenedDevice } from '../kernels/webgpu/adapter.js';
import { openDawnDevice } from './dawn.js';
import { ROUTES, type Route } from './routes.js';

export interface RouteReport {
  route: string;
  adapter?: string;
  software?: boolean;
  problem?: string;
  remedy?: string;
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

async function follow(route: Route): Promise<OpenedDevice | { problem: string; remedy: string }> {
  const { name, remedy } = route;
  let problem = 'no adapter was found';
  try {
    const attempts = route.attempts();
    if (typeof attempts === 'string') return { problem: attempts, remedy };
    for (const attempt of attempts) {
      const opened = await openDawnDevice(attempt, { hardwareOnly: name === 'hardware' });
      if (opened) return opened;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_MODULE_NOT_FOUND')
      return {
        problem: 'the optional package webgpu is not installed',
        remedy: 'npm install webgpu',
      };
    problem = message.split('\n')[0];
  }
  return { problem, remedy };
}

export const openNodeDevice: DeviceOpener = async ({ hardwareOnly }) => {
  for (const route of allowedRoutes()) {
    if (hardwareOnly && route.name !== 'hardware') continue;
    const outcome = await follow(route);
    if ('device' in outcome) return outcome;
  }
  return undefined;
};

/** What each route gives, in the order in which they are tried. */
export async function surveyRoutes(): Promise<RouteReport[]> {
  const allowed = allowedRoutes();
  const excluded = {
    problem: `HYPERPLANES_ADAPTER is ${process.env.HYPERPLANES_ADAPTER}`,
    remedy: 'Unset HYPERPLANES_ADAPTER.',
  };
  const reports: RouteReport[] = [];
  for (const route of ROUTES) {
    const outcome = allowed.includes(route) ? await follow(route) : excluded;
    if ('device' in outcome) outcome.close();
    reports.push({
      route: route.name,
      ...('device' in outcome ? { adapter: outcome.name, software: outcome.software } : outcome),
    });
  }
  return reports;
}
