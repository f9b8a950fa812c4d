// The suite in a browser. The bundler fills in PLAN, and a driver may supply `onSection`.
import { openBrowserDevice } from '../../src/kernels/webgpu/adapter.js';
import { chart } from '../report/chart.mjs';
import { wholeMarkdown } from '../report/markdown.mjs';
import { describeSection } from '../report/tables.mjs';
import { runSuite } from '../suite/suite.mjs';

const plan = globalThis.PLAN;
const [button, status, files, main] = ['button', '[role=status]', '#files', 'main'].map(
  (selector) => document.querySelector(selector),
);

function element(tag, children, properties) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

async function onSection(name, report) {
  const { title, blocks } = describeSection(name, report);
  const row = (cells, index) =>
    element(
      'tr',
      cells.map((cell) => element(index ? 'td' : 'th', [cell])),
    );
  const show = (block) =>
    typeof block === 'string' ? element('p', [block]) : element('table', block.map(row));
  main.append(element('h2', [title]), ...blocks.map(show));
  status.textContent = `Running: ${plan.sections[plan.sections.indexOf(name) + 1] ?? 'the chart'}`;
  await globalThis.onSection?.(name, report);
}

function offer(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  files.append(element('a', [name], { href, download: name }));
  return href;
}

globalThis.runBenchmark = async () => {
  button.disabled = true;
  const browser = /(Firefox|Chrome|Version)\/\d+/
    .exec(navigator.userAgent)?.[0]
    .replace('Version', 'Safari')
    .replace('/', ' ');
  const machine = { runtime: browser ?? navigator.userAgent, cores: navigator.hardwareConcurrency };
  const report = await runSuite(openBrowserDevice, plan, { machine, onSection });
  offer('bench.json', 'application/json', JSON.stringify(report, null, 2));
  offer('bench.md', 'text/markdown', wholeMarkdown(report));
  const svg = chart(report);
  if (svg)
    files.append(
      element('img', [], {
        src: offer('bench.svg', 'image/svg+xml', svg),
        alt: 'A chart of the tables below',
      }),
    );
  status.textContent = 'Done. Reload the page to run again from cold.';
  return report;
};

button.onclick = () =>
  globalThis.runBenchmark().catch((error) => (status.textContent = error.message));
