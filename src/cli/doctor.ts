import type { Command } from 'commander';
import { HyperplanesError } from '../errors.js';
import { HARDWARE_ADAPTER_FROM } from '../fitter/engines.js';
import { dawnObstacle, openNodeDevice, surveyRoutes, type RouteReport } from '../node/device.js';
import { inSentences, type Obstacle } from '../node/obstacle.js';
import { checkAdapter } from './check/check.js';
import { formatCheck } from './check/report.js';
import { print } from './outputs.js';
import { clearProgress, printable, reporter } from './terminal.js';

const NO_ADAPTER = 'There is no adapter. Fits run on the CPU kernels, and --backend webgpu fails.';

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('list the WebGPU adapters here, and how to get one')
    .option('--check', 'also fit known scenes on the adapter and the CPU, and compare them')
    .option('--json', 'print the findings as JSON')
    .action(async (flags: { check?: boolean; json?: boolean }) => {
      const version = program.version();
      const [dawn, routes] = [await dawnObstacle(), await surveyRoutes()];
      // Printed first, so that it is there even if a driver ends the process.
      if (!flags.json) await print(printable(diagnosis(version, routes, dawn)));
      const check =
        flags.check && routes.some(({ adapter }) => adapter)
          ? await checkAdapter(openNodeDevice, { progress: reporter().progress })
          : undefined;
      clearProgress();
      if (flags.json)
        await print(`${JSON.stringify({ version, dawn, routes, check }, undefined, 2)}\n`);
      else if (check) await print(printable(`\n${formatCheck(check)}`));
      if (flags.check && !check)
        throw new HyperplanesError('no-adapter', 'There is no adapter to check');
      if (check && !check.passed)
        throw new HyperplanesError('gpu-error', `The check failed on ${check.adapter.name}`);
    });
}

function diagnosis(version: string | undefined, routes: RouteReport[], dawn?: Obstacle): string {
  const heading = `hyperplanes ${version}, Node ${process.versions.node}, ${process.platform} ${process.arch}`;
  if (dawn) return `${heading}\n\n${inSentences(dawn, '\n')}\n\n${NO_ADAPTER}\n`;
  const width = Math.max(...routes.map(({ route }) => route.length)) + 2;
  const rows = routes.map(
    ({ route, adapter, software, problem, remedy }) =>
      route.padEnd(width) +
      (adapter ? `found: ${adapter} (${software ? 'software' : 'hardware'})` : `none: ${problem}`) +
      (remedy ? `\n${' '.repeat(width)}${remedy}` : ''),
  );
  const forced = process.env.HYPERPLANES_ADAPTER;
  return (
    [
      heading,
      rows.join('\n'),
      forced
        ? `HYPERPLANES_ADAPTER is set to ${forced}, so fits try no other route.`
        : verdict(routes.filter(({ adapter }) => adapter)),
    ].join('\n\n') + '\n'
  );
}

function verdict(found: RouteReport[]): string {
  const hardware = found.find(({ software }) => !software);
  if (hardware)
    return `Fits of ${HARDWARE_ADAPTER_FROM.toLocaleString('en-US')} points or more run on ${hardware.adapter}.`;
  if (found.length === 0) return NO_ADAPTER;
  return `There is no hardware adapter. Fits run on the CPU kernels or in software;\n--backend webgpu takes ${found[0].adapter}.`;
}
