import { expect, it } from 'vitest';
import { bench, expectFit } from './support.js';

it('runs in Chromium, with timestamp queries where it has them', () => {
  const {
    report: { machine, adapter, sections },
    stdout,
  } = bench(['--chrome', 'stages', '--scenes', 'cube']);
  expect(machine.runtime).toMatch(/^Chrome \d+/);
  expect(Object.keys(sections)).toEqual(['stages']);
  expectFit(sections.stages.warm, 'webgpu');
  expect(sections.stages.shaders?.['sort-keys'].dispatches > 0).toBe(adapter.timestamps);
  expect(stdout).toContain('| webgpu, cold');
});
