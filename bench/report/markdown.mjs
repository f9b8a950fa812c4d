import { describeSection } from './tables.mjs';

/** Padded, so that it reads in a terminal too. */
function table([head, ...rows]) {
  const widths = head.map((title, k) =>
    Math.max(3, title.length, ...rows.map((row) => row[k].length)),
  );
  const rule = widths.map((width, k) => (k ? ':' : '-').padStart(width, '-'));
  const line = (cells) =>
    `| ${cells.map((cell, k) => (k ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))).join(' | ')} |`;
  return [head, rule, ...rows].map(line).join('\n');
}

export function markdown(name, report) {
  const { title, blocks } = describeSection(name, report);
  return `### ${title}\n\n${blocks.map((block) => (typeof block === 'string' ? block : table(block))).join('\n\n')}\n`;
}

export const wholeMarkdown = (report) =>
  ['adapter', ...report.plan.sections].map((name) => markdown(name, report)).join('\n');
