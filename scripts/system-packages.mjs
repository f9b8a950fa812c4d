// The tests run shaders on two software adapters: Mesa's llvmpipe, and the SwiftShader that comes with Chromium.
// Firefox runs them on Mesa's Vulkan driver. The files that we write are opened in GDAL and Assimp.
import { spawnSync } from 'node:child_process';

const PACKAGES = [
  'assimp-utils',
  'chromium',
  'firefox-esr',
  'gdal-bin',
  'libegl1',
  'libegl-dev',
  'libegl-mesa0',
  'libgles2',
  'libgl1-mesa-dri',
  'mesa-vulkan-drivers',
];

const succeeds = ([command, ...args], stdio = 'ignore') =>
  spawnSync(command, args, { stdio }).status === 0;

function isInstalled(name) {
  return /^installed$/m.test(
    spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}\n', name], {
      encoding: 'utf8',
    }).stdout,
  );
}

/** Installs what is missing where that needs no password, and otherwise names it. The tests that need it then fail. */
export function installSystemPackages() {
  if (!succeeds(['apt-get', '--version'])) {
    console.error(
      `The tests need Chromium, Firefox, Mesa's EGL and Vulkan drivers, GDAL and Assimp. On Debian these are: ${PACKAGES.join(' ')}`,
    );
    return;
  }
  const missing = PACKAGES.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  console.error(`The tests need these Debian packages: ${missing.join(' ')}`);
  const install = ['install', '--yes', '--no-install-recommends', ...missing];
  const asRoot = process.getuid() === 0 ? [] : ['sudo', '--non-interactive'];
  if (succeeds([...asRoot, 'true'])) {
    console.error(`Installing them now with ${asRoot.length > 0 ? 'sudo ' : ''}apt-get.`);
    const apt = [
      ...asRoot,
      'env',
      'DEBIAN_FRONTEND=noninteractive',
      'apt-get',
      '-q',
      '-o',
      'DPkg::Lock::Timeout=120',
    ];
    // One unreachable source fails the update, but the others may well serve.
    succeeds([...apt, 'update'], ['ignore', 2, 2]);
    if (succeeds([...apt, ...install], ['ignore', 2, 2])) return;
  }
  console.error(
    `They are not installed, so the tests that need them will fail. As root, run:\n  apt-get update && apt-get ${install.join(' ')}`,
  );
}
