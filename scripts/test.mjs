// `npm test`: installs what is missing, builds, and passes its arguments on to `vitest run`.
import { build, runNode } from './setup.mjs';
import { installSystemPackages } from './system-packages.mjs';

installSystemPackages();
build();
runNode('node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2));
