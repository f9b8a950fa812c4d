// Our side of the tables in "Fitting Unknown Number of Hyperplanes with Manifold Optimization", as Markdown.
// Usage: node bench/paper.mjs [--backend auto|webgpu|cpu] [--instances N] [TABLE ...]
import { parseArgs } from 'node:util';
import {
  generatePaperData,
  hyperplaneError,
  hyperplaneNumber,
  totalCost,
} from '../dist/browser/paper.js';
import { createFitter } from '../dist/node.js';
import { tables } from './paper-tables.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { backend: { type: 'string', default: 'auto' }, instances: { type: 'string' } },
});
if (
  positionals.some((name) => !Object.hasOwn(tables, name)) ||
  !/^[1-9]\d*$/.test(values.instances ?? '1')
) {
  console.error(
    `Usage: paper.mjs [--backend auto|webgpu|cpu] [--instances N] [${Object.keys(tables).join(' ')}]`,
  );
  process.exit(2);
}

const fitter = await createFitter({ backend: values.backend });
const ranOn = new Set();

/** The means of HN, TC and HE over seeded instances. */
async function measure({ data: shape, options, instances }, planes) {
  const runs = Number(values.instances ?? instances);
  const mean = [0, 0, 0];
  for (let seed = 0; seed < runs; seed++) {
    const data = generatePaperData({ ...shape, planes, seed });
    const given = options.initial === 'random' ? { planeCount: planes } : {};
    const { hyperplanes, backend, adapter } = await fitter.fit(data, {
      method: 'paper',
      phases: 'full',
      seed,
      ...options,
      ...given,
    });
    ranOn.add(adapter ? `${backend} (${adapter})` : backend);
    [
      hyperplaneNumber(hyperplanes),
      totalCost(data, hyperplanes),
      hyperplaneError(hyperplanes, data.planes),
    ].forEach((value, k) => (mean[k] += value / runs));
  }
  return mean;
}

function cell([number, cost, error]) {
  return `${number === null ? '-' : Number(number.toFixed(2))} / ${cost.toFixed(cost < 100 ? 2 : 0)} / ${error.toFixed(3)}`;
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

for (const name of positionals.length ? positionals : Object.keys(tables)) {
  const { title, heading, planeCounts = [3, 4, 5], rows } = tables[name];
  console.log(`### ${title}\n`);
  printRow([heading, 'Source', ...planeCounts.map((planes) => `${planes} planes`)]);
  printRow(Array(planeCounts.length + 2).fill('---'));
  for (const row of rows) {
    const ours = [];
    for (const planes of planeCounts) ours.push(await measure(row, planes));
    printRow([row.label, 'ours', ...ours.map(cell)]);
    printRow(['', 'paper', ...row.published.map(cell)]);
  }
  console.log();
}
console.log(`Each cell is HN / TC / HE. Ran on ${[...ranOn].join(' and ')}.`);
fitter.dispose();
