// `npm run bench`. See --help.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { runInChrome, servePage } from './node/browser.mjs';
import { runInNode } from './node/run.mjs';
import { HELP, parseCommand } from './plan.mjs';
import { chart } from './report/chart.mjs';
import { markdown, wholeMarkdown } from './report/markdown.mjs';

function save(report, out, runtime) {
  const stem = join(
    out,
    `${runtime}-${
      report.adapter.name
        .toLowerCase()
        .match(/[a-z0-9]+/g)
        ?.slice(0, 4)
        .join('-') ?? 'adapter'
    }`,
  );
  const files = Object.entries({
    json: `${JSON.stringify(report, null, 2)}\n`,
    md: wholeMarkdown(report),
    svg: chart(report),
  });
  for (const [extension, text] of files.filter(([, text]) => text)) {
    writeFileSync(`${stem}.${extension}`, text);
    console.error(`Wrote ${stem}.${extension}`);
  }
}

async function main({ help, chrome, serve, out, plan }) {
  if (help) return console.log(HELP);
  if (serve)
    return console.log(
      `Open ${(await servePage(plan)).url} and press Run. Ctrl+C stops the server.`,
    );
  // npm runs scripts in the package's folder, and says where the user was.
  const folder = resolve(process.env.INIT_CWD ?? '', out);
  mkdirSync(folder, { recursive: true });
  const report = await (chrome ? runInChrome : runInNode)(plan, (name, soFar) =>
    console.log(markdown(name, soFar)),
  );
  save(report, folder, chrome ? 'chrome' : 'node');
  if (Object.keys(report.failures).length) process.exitCode = 1;
}

let command;
try {
  command = parseCommand(process.argv.slice(2));
  await main(command);
} catch (error) {
  console.error(command ? error.message : `${error.message}\nSee npm run bench -- --help`);
  process.exitCode = command ? 1 : 2;
}
