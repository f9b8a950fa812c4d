import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../browser/support.js';
import { pages, readPage } from './pages.js';

const TARGET = /(?<=\]\(|\b(?:src|href)=")[^)"\s]+/g;

/** As GitHub makes them from the headings. */
const anchorsOf = ({ prose }) =>
  prose.match(/(?<=^#+ ).*/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.for(pages.map((page) => [page.name, page]))(
  'the relative links of %s resolve',
  ([name, { prose }]) => {
    const targets = (prose.replace(/`.*?`/g, '').match(TARGET) ?? []).filter(
      (target) => !/^\w+:/.test(target),
    );
    const broken = targets.filter((target) => {
      const [path, anchor] = target.split('#');
      const file = path ? posix.join(posix.dirname(name), path) : name;
      return (
        !existsSync(join(root, file)) || (anchor && !anchorsOf(readPage(file)).includes(anchor))
      );
    });
    expect(broken).toEqual([]);
  },
);
