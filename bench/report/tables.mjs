// A report's sections as blocks: a string is a paragraph, and an array is a table whose first row is its head.
import { contenders, describeSetting, figure, percent, whole } from './format.mjs';

const STAGES = ['read', 'upload', 'search', 'refine', 'label', 'outline'];
const SCORE = ['Found / true', 'F1', 'Wrong labels'];

const scoreCells = ({ found, truePlanes, f1, wrong }) => [
  `${found} / ${truePlanes}`,
  f1.toFixed(2),
  percent(wrong, 1),
];
const hostShare = ({ hostMs, ms }) => percent(hostMs / ms);
const millionsASecond = (count, ms) => figure(count / ms / 1000);
const megabytes = (bytes) => figure(bytes / 1e6);

function adapter(_, report) {
  const {
    adapter: { timestamps, openMs },
    machine: { processor },
    date,
  } = report;
  return [
    `${describeSetting(report)}${processor ? ` of ${processor}` : ''}, ${date.slice(0, 10)}.`,
    `It opened in ${figure(openMs)} ms, and has ${timestamps ? '' : 'no '}timestamp queries.`,
  ];
}

function stages({ points, cold, warm, cpu, shaders }) {
  const fits = Object.entries({ 'webgpu, cold': cold, 'webgpu, warm': warm, 'cpu, warm': cpu });
  const names = STAGES.filter((name) => fits.some(([, fit]) => name in fit.stages));
  const byShader = Object.entries(shaders ?? {}).map(([name, { dispatches, ms }]) => [
    name,
    whole(dispatches),
    figure(ms),
  ]);
  return [
    `The room, ${whole(points)} points. Times are in ms.`,
    [
      ['Fit', ...names, 'Total', 'Host share', 'Readbacks', ...SCORE],
      ...fits.map(([label, fit]) => [
        label,
        ...names.map((name) => figure(fit.stages[name])),
        figure(fit.ms),
        hostShare(fit),
        whole(fit.readbacks),
        ...scoreCells(fit),
      ]),
    ],
    ...(shaders
      ? [
          'Device time in one warm fit, by timestamp queries:',
          [['Shader', 'Dispatches', 'ms'], ...byShader],
        ]
      : []),
  ];
}

function kernels(rows, { adapter: { timestamps } }) {
  const onDevice = (...cells) => (timestamps ? cells : []);
  return [
    [
      [
        'Kernel',
        'Points',
        'Against',
        'ms',
        'M points/s',
        'Plain read, M points/s',
        'Time / read',
        ...onDevice('Device ms', 'Read, device ms'),
      ],
      ...rows.map(({ kernel, points, size, unit, ms, deviceMs, read }) => [
        kernel,
        whole(points),
        unit ? `${whole(size)} ${unit}` : '-',
        figure(ms),
        millionsASecond(points, ms),
        millionsASecond(points, read.ms),
        figure(ms / read.ms),
        ...onDevice(figure(deviceMs), figure(read.deviceMs)),
      ]),
    ],
  ];
}

const growth = (heading, caption) => (rows) => [
  caption(whole(rows[0].points)),
  [
    [heading, 'webgpu, ms', 'cpu, ms', 'Host share', 'Readbacks', ...SCORE],
    ...rows.map(({ size, webgpu, cpu }) => [
      whole(size),
      figure(webgpu.ms),
      figure(cpu.ms),
      hostShare(webgpu),
      whole(webgpu.readbacks),
      ...scoreCells(webgpu),
    ]),
  ],
];

const tiny = (rows) => [
  [
    ['Backend', 'Ran on', 'After 20 fits, ms', 'After 200, ms', 'Readbacks', ...SCORE],
    ...rows.map((fit) => [
      fit.asked,
      fit.backend,
      figure(fit.earlyMs),
      figure(fit.ms),
      whole(fit.readbacks),
      ...scoreCells(fit),
    ]),
  ],
];

function accuracy(rows, { plan: { seeds } }) {
  const cells = ({ scene, points, fits }) => {
    const mean = (key) => fits.reduce((sum, fit) => sum + fit[key], 0) / fits.length;
    const [found, truePlanes] = ['found', 'truePlanes'].map((key) => Number(mean(key).toFixed(1)));
    const worst = Math.min(...fits.map(({ f1 }) => f1));
    return [
      scene,
      whole(points),
      ...scoreCells({ found, truePlanes, f1: mean('f1'), wrong: mean('wrong') }),
      worst.toFixed(2),
    ];
  };
  return [
    `On webgpu, ${seeds > 1 ? `the mean of ${seeds} seeds` : 'one seed'}.`,
    [['Scene', 'Points', ...SCORE, 'Worst F1'], ...rows.map(cells)],
  ];
}

const memory = (rows) => [
  [
    [
      'Backend',
      'Points',
      'Input, MB',
      'Peak beyond it, MB',
      'Of which opening, MB',
      'Beyond / input',
    ],
    ...rows.map(({ backend, points, inputBytes, beyondBytes, openBytes }) => [
      backend,
      whole(points),
      ...[inputBytes, beyondBytes, openBytes].map(megabytes),
      figure(beyondBytes / inputBytes),
    ]),
  ],
];

const reading = (rows) => [
  `${whole(rows[0].count)} points a file.`,
  [
    ['File', 'MB', 'ms', 'M points/s'],
    ...rows.map(({ file, count, bytes, ms }) => [
      file,
      megabytes(bytes),
      figure(ms),
      millionsASecond(count, ms),
    ]),
  ],
];

const peers = ({ scenes, notes }) => [
  ...scenes.flatMap((row) => [
    `The ${row.scene}, ${whole(row.points)} points. The peers are given a distance of ${row.distance.toPrecision(2)} ` +
      `and a minimum of ${whole(row.minPoints)} points.`,
    [
      ['Tool', 'Version', 'ms', 'Time / ours', ...SCORE],
      ...contenders(row).map((fit) => [
        fit.label,
        fit.version ?? '-',
        figure(fit.ms),
        figure(fit.ms / row.ours.ms),
        ...scoreCells(fit),
      ]),
    ],
  ]),
  ...notes,
];

const SECTIONS = {
  adapter: ['Adapter', adapter],
  stages: ['Stages', stages],
  kernels: ['Kernels', kernels],
  points: [
    'Growth with points',
    growth('Points', () => 'The room. The columns after the times are for webgpu.'),
  ],
  planes: [
    'Growth with planes',
    growth('Planes', (points) => `Tilted panels, ${points} points in all.`),
  ],
  dimensions: [
    'Growth with dimension',
    growth('Dimension', (points) => `Four crossing hyperplanes, ${points} points in all.`),
  ],
  tiny: ['120 points in 2D', tiny],
  accuracy: ['Accuracy', accuracy],
  memory: ['Memory', memory],
  reading: ['Reading', reading],
  peers: ['Peers', peers],
};

export function describeSection(name, report) {
  const [title, describe] = SECTIONS[name];
  return {
    title,
    blocks:
      name in report.failures
        ? [`Failed: ${report.failures[name]}`]
        : describe(report.sections[name], report),
  };
}
