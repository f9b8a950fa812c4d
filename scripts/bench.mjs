// `npm run bench` and `npm run bench:paper`: install what is missing, build, and pass the other arguments on.
import { build, runNode } from './setup.mjs';

const args = process.argv.slice(2);
build('--no-types');
runNode(
  ...(args[0] === 'paper' ? ['bench/paper.mjs', ...args.slice(1)] : ['bench/main.mjs', ...args]),
);
