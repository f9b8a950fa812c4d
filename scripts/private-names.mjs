// Which property names the browser core may shorten: those that nothing outside it reads or writes.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bindingNames } from '../shaders/minify.mjs';

const src = fileURLToPath(new URL('../src', import.meta.url));
const packageFolder = (name) => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));

/** Under src/: where the public types are declared, and the readers, which talk to the LAZ decoder and key tables by a file's words. */
const PUBLIC = /^(types\.ts|errors\.ts|geometry.plane-at\.ts|io.read.)/;
const MEMBER = /\w+(?=\??[:(<])/g;
/** A name in quotes may be used as a key, which esbuild cannot follow. */
const QUOTED = /(?<=['"`])\w+(?=['"`])/g;
/** What `import()` gives is an object whose keys are not renamed. */
const LAZY = /(?<=import\('[^']*\/)[\w-]+(?=\.js')/g;
const EXPORTS = /^export (\{[^}]*|[\w *]+)/gm;

function code(folder, pattern) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts') && pattern.test(file));
  return files.map((file) => readFileSync(join(folder, file), 'utf8')).join('\n').replace(/^\s*(\/\*|\*\s|\/\/).*/gm, '');
}

/** esbuild's options for it. A name that the platform or the API uses anywhere is left alone everywhere. */
export function privateNames() {
  const platform = code(join(packageFolder('typescript'), 'lib'), /^lib\./) + code(join(packageFolder('@webgpu/types'), 'dist'), /./);
  const ours = code(src, /./);
  const lazy = code(src, new RegExp(`\\b(${ours.match(LAZY).join('|')})\\.ts$`));
  const reserved = new Set([
    ...platform.match(MEMBER), ...code(src, PUBLIC).match(/\w+/g), ...ours.match(QUOTED), ...lazy.match(EXPORTS).join().match(/\w+/g), ...bindingNames(),
  ]);
  const names = [...new Set(ours.match(/\b[a-z]\w{2,}/gi))].filter((name) => !reserved.has(name));
  return { mangleProps: new RegExp(`^(${names.join('|')})$`) };
}
