// The benchmark that Node and Chrome share.
import * as fits from './fits.mjs';
import { kernels } from './kernels.mjs';
import { openRig, timed } from './measure.mjs';

/**
 * Runs the plan's sections on the device that `open` gives. `host` has the `machine`, further `sections` that only it can run, and
 * `onSection(name, report)`, which is called as each ends. A section that fails is listed in `failures`, and the rest still run.
 */
export async function runSuite(open, plan, host) {
  const sections = { ...fits, kernels, ...host.sections };
  const { ms: openMs, value: webgpu } = await timed(() => openRig(open, 'webgpu'));
  const cpu = await openRig(open, 'cpu');
  const { name, software, device } = webgpu.opened;
  const adapter = { name, software, timestamps: device.features.has('timestamp-query'), openMs };
  const report = {
    date: new Date().toISOString(),
    machine: host.machine,
    adapter,
    plan,
    sections: {},
    failures: {},
  };
  try {
    await host.onSection('adapter', report);
    for (const section of plan.sections) {
      try {
        report.sections[section] = await sections[section]({ webgpu, cpu, open }, plan);
      } catch (error) {
        report.failures[section] = error.message;
      }
      await host.onSection(section, report);
    }
  } finally {
    webgpu.dispose();
    cpu.dispose();
  }
  return report;
}
