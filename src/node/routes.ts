// The ways to an adapter in Node, best first.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** One set-up of Dawn. */
export interface RouteTrial {
  flags: string[];
  /** Set only while Dawn looks for adapters. */
  environment?: Record<string, string>;
  /** A shared library that must be loaded first. */
  preload?: string;
}

export interface Route {
  name: 'hardware' | 'llvmpipe' | 'swiftshader';
  remedy: string;
  /** What to try, or why nothing can work. Dawn is large and complains aloud, so it is not asked in vain. */
  attempts(): RouteTrial[] | string;
}

const LINUX = process.platform === 'linux';
const BROWSER_FOLDERS = [
  '/usr/lib/chromium',
  '/usr/lib/chromium-browser',
  '/usr/lib64/chromium-browser',
  '/opt/google/chrome',
];

function hasLibrary(name: string): boolean {
  const multiarch = `/usr/lib/${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-linux-gnu`;
  const folders = [
    ...(process.env.LD_LIBRARY_PATH?.split(':') ?? []),
    multiarch,
    '/usr/lib64',
    '/usr/lib',
    '/usr/local/lib',
  ];
  return folders.some((folder) => folder && existsSync(join(folder, name)));
}

function hasGraphicsDevice(): boolean {
  return (
    existsSync('/dev') && readdirSync('/dev').some((name) => /^(dri|dxg|nvidia|mali)/.test(name))
  );
}

/** With no display, EGL needs to be told so. */
function openGl(environment?: Record<string, string>, flags: string[] = []): RouteTrial {
  return {
    flags: ['backend=opengles', ...flags],
    environment: { EGL_PLATFORM: 'surfaceless', ...environment },
  };
}

export const ROUTES: readonly Route[] = [
  {
    name: 'hardware',
    remedy: LINUX
      ? 'Install the Vulkan loader (Debian: libvulkan1) and the Vulkan driver for your GPU.'
      : 'Update your graphics driver.',
    attempts() {
      if (!LINUX) return [{ flags: [] }];
      if (!hasGraphicsDevice()) return 'there is no graphics device in /dev';
      return [{ flags: ['backend=vulkan'] }, ...(hasLibrary('libEGL.so.1') ? [openGl()] : [])];
    },
  },
  {
    name: 'llvmpipe',
    remedy:
      'On Debian or Ubuntu: apt-get install libegl1 libegl-dev libegl-mesa0 libgles2 libgl1-mesa-dri',
    attempts() {
      if (!LINUX) return 'it needs Linux';
      // llvmpipe checks the bounds of every access itself, so Dawn's checks would only repeat that.
      return hasLibrary('libEGL.so.1')
        ? [openGl({ LIBGL_ALWAYS_SOFTWARE: '1' }, ['enable-dawn-features=disable_robustness'])]
        : "Mesa's EGL is not installed";
    },
  },
  {
    name: 'swiftshader',
    remedy:
      'On Linux, install Chromium or Chrome, which bring it (Debian: apt-get install chromium).',
    attempts() {
      if (!LINUX) return 'it needs Linux';
      const driver = BROWSER_FOLDERS.map((folder) => join(folder, 'vk_swiftshader_icd.json')).find(
        existsSync,
      );
      if (!driver) return 'no Chromium or Chrome is installed';
      const preload = hasLibrary('libvulkan.so.1')
        ? undefined
        : join(dirname(driver), 'libvulkan.so.1');
      return [
        {
          flags: ['backend=vulkan'],
          environment: { VK_ICD_FILENAMES: driver, VK_DRIVER_FILES: driver },
          preload,
        },
      ];
    },
  },
];
