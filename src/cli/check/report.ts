// An adapter's check as Markdown that also reads well in a terminal.
import type { AdapterCheck, Comparison, Run } from './check.js';

const COLUMNS = ['scene', 'on', 'planes', 'right', 'agree', 'first ms', 'ms', 'host ms', 'reads'];

const percent = (share?: number): string =>
  share === undefined ? '' : `${(100 * share).toFixed(2)}%`;

const titleOf = ({ scene, points, options }: Comparison): string =>
  `${scene} ${points.toLocaleString('en-US')}${options?.method ? `, ${options.method}` : ''}`;

function cellsOf(run?: Run, agreement?: number): string[] {
  if (!run) return ['failed'];
  const { planes, right, firstMs, ms, hostMs, readbacks } = run;
  const whole = [firstMs, ms, hostMs, readbacks].map((value) => value.toFixed(0));
  return [`${planes}`, percent(right), percent(agreement), ...whole];
}

function table(rows: string[][]): string {
  const widths = COLUMNS.map((name, k) =>
    Math.max(name.length, ...rows.map((row) => row[k]?.length ?? 0)),
  );
  const padded = (row: string[]): string[] =>
    widths.map((width, k) => (k < 2 ? row[k].padEnd(width) : (row[k] ?? '').padStart(width)));
  return [COLUMNS, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${padded(row).join(' | ')} |`)
    .join('\n');
}

export function formatCheck({ system, adapter, scenes, passed }: AdapterCheck): string {
  const setting = [
    `- Adapter: ${adapter.name} (${adapter.software ? 'software' : 'hardware'})`,
    `- Driver: ${adapter.driver || 'unknown'}`,
    `- Device features: ${adapter.features.join(', ') || 'none'}`,
    `- System: ${system}`,
  ];
  const rows = scenes.flatMap((each) => [
    [titleOf(each), 'CPU', ...cellsOf(each.cpu)],
    ['', 'adapter', ...cellsOf(each.adapter, each.agreement)],
  ]);
  const faults = scenes.flatMap((each) => (each.fault ? `- ${titleOf(each)}: ${each.fault}` : []));
  const verdict = passed
    ? 'Passed: the adapter agrees with the CPU on every scene.'
    : `FAILED. Use --backend cpu for now, and paste all of this into a bug report.\n\n${faults.join('\n')}`;
  return `${[setting.join('\n'), table(rows), verdict].join('\n\n')}\n`;
}
