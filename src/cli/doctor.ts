import type { Command } from 'commander';
import { surveyRoutes, type RouteReport } from '../node/device.js';
import { print } from './outputs.js';
import { printable } from './terminal.js';

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('list the WebGPU adapters here, and how to get one')
    .option('--json', 'print the findings as JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const routes = await surveyRoutes();
      await print(
        json
          ? `${JSON.stringify({ routes }, undefined, 2)}\n`
          : printable(diagnosis(program.version(), routes)),
      );
    });
}

function diagnosis(version: string | undefined, routes: RouteReport[]): string {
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
      `hyperplanes ${version}, Node ${process.versions.node}, ${process.platform} ${process.arch}`,
      rows.join('\n'),
      forced
        ? `HYPERPLANES_ADAPTER is set to ${forced}, so fits try no other route.`
        : verdict(routes.filter(({ adapter }) => adapter)),
    ].join('\n\n') + '\n'
  );
}

function verdict(found: RouteReport[]): string {
  const hardware = found.find(({ software }) => !software);
  if (hardware) return `Fits run on ${hardware.adapter}.`;
  if (found.length === 0)
    return 'There is no adapter. Fits run on the CPU kernels, and --backend webgpu fails.';
  return `There is no hardware adapter. Fits run on the CPU kernels or in software;\n--backend webgpu takes ${found[0].adapter}.`;
}
