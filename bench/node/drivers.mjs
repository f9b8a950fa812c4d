// Finds each peer. `find` gives the command that starts its driver, or undefined where the peer is not installed.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { benchPath, scratchPath } from './bundle.mjs';
import { runProgram } from './program.mjs';

const succeeds = (command, args) =>
  runProgram(command, args).then(
    () => true,
    () => false,
  );

async function findCgal(name) {
  const compiler = process.env.CXX ?? 'c++';
  const flags = [
    '-std=c++17',
    '-O3',
    '-DNDEBUG',
    '-DCGAL_EIGEN3_ENABLED',
    '-I/usr/include/eigen3',
    ...(process.env.CXXFLAGS?.match(/\S+/g) ?? []),
  ];
  function has(header) {
    writeFileSync(scratchPath('has.cpp'), `#include <${header}>\n`);
    return succeeds(compiler, [
      ...flags,
      '-E',
      scratchPath('has.cpp'),
      '-o',
      scratchPath('has.ii'),
    ]);
  }
  // Without TBB the normals would take one core, which would flatter us.
  for (const header of ['CGAL/version.h', 'Eigen/Core', 'tbb/parallel_for.h'])
    if (!(await has(header))) return undefined;
  const source = benchPath('peers', `${name}.cpp`);
  const args = [
    ...flags,
    '-DCGAL_LINKED_WITH_TBB',
    source,
    '-ltbb',
    '-ltbbmalloc',
    '-lgmp',
    '-lmpfr',
  ];
  const key = createHash('sha256')
    .update(readFileSync(source))
    .update(readFileSync(benchPath('peers', 'cgal-driver.h')))
    .update([compiler, ...args].join(' '))
    .digest('hex')
    .slice(0, 12);
  const program = benchPath('out', `${name}-${key}`);
  if (!existsSync(program)) {
    console.error(`Compiling ${name}.cpp, once.`);
    await runProgram(compiler, [...args, '-o', scratchPath('driver')]);
    renameSync(scratchPath('driver'), program);
  }
  return [program];
}

async function findOpen3d() {
  // A distribution's package is seen only by its own Python, which may not be first on PATH.
  for (const python of process.env.PYTHON
    ? [process.env.PYTHON]
    : ['python3', '/usr/bin/python3']) {
    if (await succeeds(python, ['-c', 'import open3d']))
      return [python, benchPath('peers', 'segment-planes.py')];
  }
  return undefined;
}

const INSTALL_CGAL =
  'It needs a C++ compiler (`CXX`, `CXXFLAGS`), CGAL, Eigen and TBB: `apt-get install g++ libcgal-dev libeigen3-dev libtbb-dev`.';

/** A peer that is `global` draws its planes from the whole cloud. */
export const DRIVERS = {
  'cgal-ransac': {
    title: 'CGAL Efficient RANSAC',
    global: true,
    find: () => findCgal('efficient-ransac'),
    install: INSTALL_CGAL,
  },
  'cgal-growing': {
    title: 'CGAL region growing',
    find: () => findCgal('region-growing'),
    install: INSTALL_CGAL,
  },
  open3d: {
    title: 'Open3D loop',
    global: true,
    find: findOpen3d,
    install:
      'It needs a Python (`PYTHON`) with Open3D: `pip install open3d` or `apt-get install python3-open3d`.',
  },
};
