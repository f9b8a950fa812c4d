// The paper's experiments and its published figures, each as [HN, TC, HE] for every number of planes.
// Cheng, Zhan, Zhang, Liu and Lin, "Fitting Unknown Number of Hyperplanes with Manifold Optimization".

const RANDOM = { initial: 'random', starts: 1 };

const row = (label, data, options, published, instances = 20) => ({
  label,
  data,
  options,
  published,
  instances,
});
const ablation = (start, phases, published) =>
  row(
    `${start}, ${phases}`,
    { delta: 0.1 },
    { ...(start === 'Random' ? RANDOM : { window: 0.4 }), phases },
    published,
  );
const kernel = (label, name, published) =>
  row(label, { count: 1200, delta: 0.3 }, { window: 0.6, kernel: name }, published);
const width = (window, published) =>
  row(window, { count: 1200, delta: 0.3 }, { window }, published);
// Large instances differ little from each other, and take most of the time.
const flat = (count, published) =>
  row(count, { count, delta: 0.1 }, { window: 0.4 }, published, count > 3000 ? 5 : 20);
const solid = (count, published) =>
  row(count, { dim: 3, count, delta: 0.3 }, { window: 0.6 }, published, count > 3000 ? 2 : 5);
const higher = (dim, published) =>
  row(`${dim}D`, { dim, delta: 0.1 }, { window: 0.4 }, published, 10);

export const tables = {
  ablation: {
    title: 'Ablation: 2D, 120 points, δ = 0.1, window 0.4',
    heading: 'Start, phases',
    planeCounts: [2, 3, 4, 5, 6],
    rows: [
      ablation('Random', 'soft', [
        [null, 24.207, 0.981],
        [null, 32.926, 2.662],
        [null, 30.307, 3.563],
        [null, 27.587, 4.294],
        [null, 28.275, 5.771],
      ]),
      ablation('Random', 'hard', [
        [null, 31.012, 0.961],
        [null, 63.886, 4.203],
        [null, 55.677, 5.79],
        [null, 48.359, 6.475],
        [null, 46.19, 7.735],
      ]),
      ablation('Random', 'full', [
        [null, 24.866, 0.9],
        [null, 39.64, 3.838],
        [null, 27.568, 3.511],
        [null, 26.539, 4.201],
        [null, 26.838, 5.634],
      ]),
      ablation('Windows', 'soft', [
        [2, 5.709, 0.03],
        [3, 5.72, 0.054],
        [4, 5.589, 0.07],
        [5, 5.671, 0.099],
        [5.8, 8.838, 0.68],
      ]),
      ablation('Windows', 'hard', [
        [2, 6.459, 0.097],
        [3, 6.623, 0.156],
        [4, 6.451, 0.188],
        [5, 6.677, 0.279],
        [5.8, 9.151, 0.673],
      ]),
      ablation('Windows', 'full', [
        [2, 5.706, 0.029],
        [3, 5.712, 0.053],
        [4, 5.581, 0.066],
        [5, 5.653, 0.102],
        [5.8, 8.186, 0.611],
      ]),
    ],
  },
  comparison: {
    title: 'Thick slabs: 2D, 120 points, δ = 0.3, window 0.6',
    heading: 'Start',
    rows: [
      row('Random', { delta: 0.3 }, RANDOM, [
        [null, 36.445, 2.752],
        [null, 42.552, 5.498],
        [null, 36.983, 6.221],
      ]),
      row('Windows', { delta: 0.3 }, { window: 0.6 }, [
        [3, 16.681, 0.135],
        [4, 16.59, 0.241],
        [5.1, 15.727, 0.616],
      ]),
    ],
  },
  kernels: {
    title: 'Kernels: 2D, 1,200 points, δ = 0.3, window 0.6',
    heading: 'Kernel',
    rows: [
      kernel('exp(-D)', 'exponential', [
        [3, 305.085, 1.45],
        [4, 314.516, 2.412],
        [5, 331.7, 3.905],
      ]),
      kernel('1/D', 'inverse', [
        [3, 794.821, 6.067],
        [4, 697.498, 7.989],
        [5, 668.289, 9.888],
      ]),
      kernel('1/D²', 'inverse-square', [
        [3, 173.418, 0.076],
        [4, 173.351, 0.137],
        [5, 166.409, 0.167],
      ]),
    ],
  },
  window: {
    title: 'Window: 2D, 1,200 points, δ = 0.3',
    heading: 'Window',
    rows: [
      width(0.1, [
        [9.4, 58.898, 1.384],
        [10, 79.667, 2.108],
        [10, 108.622, 3.445],
      ]),
      width(0.2, [
        [5.9, 90.357, 0.869],
        [8.45, 82.524, 1.388],
        [9.1, 97.129, 1.414],
      ]),
      width(0.4, [
        [3, 174.72, 0.042],
        [4, 169.475, 0.1],
        [5, 168.764, 0.266],
      ]),
      width(0.6, [
        [3, 174.717, 0.041],
        [4, 169.475, 0.1],
        [5, 168.766, 0.266],
      ]),
      width(0.8, [
        [3, 174.72, 0.042],
        [4, 169.475, 0.1],
        [5, 168.766, 0.266],
      ]),
      width(1, [
        [3, 174.72, 0.042],
        [4, 169.475, 0.1],
        [5, 168.766, 0.266],
      ]),
      width(1.2, [
        [3, 174.72, 0.042],
        [4, 169.475, 0.1],
        [4.9, 171.474, 0.577],
      ]),
    ],
  },
  scaling2d: {
    title: 'Scaling in 2D: δ = 0.1, window 0.4',
    heading: 'Points',
    rows: [
      flat(600, [
        [3, 29.549, 0.023],
        [4, 29.197, 0.033],
        [5, 29.103, 0.046],
      ]),
      flat(1200, [
        [3, 59.064, 0.017],
        [3.9, 81.571, 0.127],
        [5, 58.734, 0.034],
      ]),
      flat(3000, [
        [3, 146.47, 0.008],
        [4, 147.781, 0.014],
        [5, 146.236, 0.019],
      ]),
      flat(9000, [
        [3, 444.184, 0.004],
        [4, 440.757, 0.007],
        [5, 452.372, 0.015],
      ]),
      flat(12000, [
        [3, 564.82, 0.005],
        [4, 588.033, 0.006],
        [5, 589.326, 0.013],
      ]),
      flat(60000, [
        [3, 2970.976, 0.003],
        [4, 2946.328, 0.005],
        [5, 2908.838, 0.012],
      ]),
      flat(120000, [
        [3, 5899.619, 0.002],
        [4, 5875.969, 0.003],
        [5, 5918.725, 0.005],
      ]),
    ],
  },
  scaling3d: {
    title: 'Scaling in 3D: δ = 0.3, window 0.6',
    heading: 'Points',
    rows: [
      solid(600, [
        [3, 87.403, 0.091],
        [4, 84.397, 0.138],
        [5, 85.92, 0.165],
      ]),
      solid(1200, [
        [3, 175.88, 0.052],
        [4, 171.413, 0.08],
        [5, 170.444, 0.152],
      ]),
      solid(3000, [
        [3, 439.668, 0.032],
        [4, 434.473, 0.054],
        [5, 427.606, 0.09],
      ]),
      solid(9000, [
        [3, 1327.069, 0.021],
        [4, 1303.01, 0.038],
        [5, 1288.649, 0.055],
      ]),
      solid(12000, [
        [3, 1754.187, 0.015],
        [4, 1744.676, 0.031],
        [5, 1743.028, 0.043],
      ]),
      solid(60000, [
        [3, 8768.782, 0.013],
        [4, 8621.357, 0.023],
        [5, 8597.319, 0.036],
      ]),
      solid(120000, [
        [3, 17647.273, 0.008],
        [4, 17826.531, 0.017],
        [5, 17782.893, 0.029],
      ]),
    ],
  },
  higher: {
    title: '4D and 5D: 120 points, δ = 0.1, window 0.4',
    heading: 'Dimension',
    rows: [
      higher(4, [
        [3, 4.976, 0.095],
        [4, 5.263, 0.116],
        [5, 5.386, 0.144],
      ]),
      higher(5, [
        [3, 5.428, 0.111],
        [4, 5.393, 0.195],
        [5, 5.117, 0.189],
      ]),
    ],
  },
};
