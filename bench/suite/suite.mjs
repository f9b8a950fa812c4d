// The benchmark that Node and Chrome share.
import * as fits from './fits.mjs';
import { openRig, openWideRig, timed } from './measure.mjs';

/**
 * Runs the plan's sections on the device that `open` gives. `host` has the `machine`, further `sections` that only it can run, and
 * `onSection(name, report)`, which is called as each ends. A section that fails is listed in `failures`, and the rest still run.
 */
export async function runSuite(open, plan, host) {
  const sections = { ...fits, ...host.sections };
  const { ms: openMs, value: webgpu } = await timed(() => openRig(open, 'webgpu'));
  const cpu = await openRig(open, 'cpu');
  const { name, software, device } = webgpu.opened;
  // A software adapter gets few, long threads, which says nothing of what a GPU would get.
  let second;
  const wide = async () => (software ? (second ??= await openWideRig(open)) : webgpu);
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
        report.sections[section] = await sections[section]({ webgpu, cpu, wide, open }, plan);
      } catch (error) {
        report.failures[section] = error.message;
      }
      await host.onSection(section, report);
    }
  } finally {
    webgpu.dispose();
    cpu.dispose();
    second?.dispose();
  }
  return report;
}
