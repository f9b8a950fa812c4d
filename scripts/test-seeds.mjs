// `npm run test:seeds`: the scene tests again, with more seeds, and the long sweeps. HYPERPLANES_SEEDS asks for another range, such as 5-20.
process.env.HYPERPLANES_SEEDS ??= '0-5';
process.argv.push('test/robust/scenes.test.js', 'test/robust/sensors.test.js', '.sweep.js');
await import('./test.mjs');
