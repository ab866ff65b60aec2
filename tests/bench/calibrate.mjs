// npm run calibrate -- [METHOD...] [--repeats N]. It prints the coverage table of docs/validation.md.
import { parseArgs } from 'node:util';
import { buildAll } from '../../scripts/build.mjs';
import { library, table } from './measure.mjs';

const SHORT_CHAINS = { chains: 2, draws: 1500, warmup: 400 };

/** Method, kind of interval, the small and the usual number of fish, repeats, and what differs from the defaults. */
const STUDIES = [
  ['curve', 'profile', [30, 300], 1000, {}],
  ['curve', 'Wald', [30, 300], 1000, { spec: { interval: 'wald' } }],
  ['curve', 'bootstrap of residuals', [30, 300], 400, { spec: { interval: 'bootstrap' } }],
  ['curve', 'bootstrap of fish', [30, 300], 400, { spec: { interval: 'bootstrap', resample: 'cases' } }],
  ['curve', 'profile, cv errors', [30, 300], 1000, { settings: { errors: 'cv' } }],
  ['cohort', 'information', [600, 6000], 400, {}],
  [
    'cohort',
    'sandwich, weighted',
    [600, 6000],
    400,
    { settings: { lengthBias: 3 }, spec: { columns: { samplingWeight: 'samplingWeight' } } },
  ],
  ['mixed', 'Wald and profile', [50, 400], 200, {}],
  ['survey', 'posterior, model IV', [50, 1500], 300, { spec: { models: ['IV'], chains: 2 } }],
  ['survey', 'posterior, model V', [50, 1500], 300, { settings: { share: 0.9 }, spec: { models: ['V'], chains: 2 } }],
  ['partition', 'posterior, x0 known', [140, 1400], 200, { spec: SHORT_CHAINS }],
  [
    'partition',
    'posterior, x0 estimated',
    [140, 1400],
    200,
    { settings: { x0: 50 }, spec: { ...SHORT_CHAINS, fixed: null } },
  ],
];

const { values, positionals } = parseArgs({ allowPositionals: true, options: { repeats: { type: 'string' } } });
await buildAll();
const { coverage } = await library();

/** A parameter that has a value for each year or group is pooled. Its error comes from the spread between repeats. */
function byName(intervals) {
  const shares = new Map();
  for (const { name, table, repeat, covers } of intervals.filter(({ covers }) => covers !== null)) {
    const repeats = shares.get(name ?? table) ?? new Map();
    shares.set(name ?? table, repeats.set(repeat, [...(repeats.get(repeat) ?? []), Number(covers)]));
  }
  const mean = (numbers) => numbers.reduce((sum, each) => sum + each) / numbers.length;
  return [...shares].map(([name, repeats]) => {
    const each = [...repeats.values()].map(mean);
    const share = mean(each);
    const error = Math.sqrt(mean(each.map((one) => (one - share) ** 2)) / each.length);
    return `${name} ${(100 * share).toFixed(1)} ± ${(100 * error).toFixed(1)}`;
  });
}

const row = table('Coverage of 95 % intervals', [
  'Method',
  'Interval',
  'Fish',
  'Repeats',
  'Coverage ± Monte Carlo error, %',
]);
for (const [method, kind, sizes, usualRepeats, { settings, spec }] of STUDIES) {
  if (positionals.length > 0 && !positionals.includes(method)) continue;
  const repeats = Number(values.repeats ?? usualRepeats);
  for (const fish of sizes) {
    const { intervals, refused, notConverged } = await coverage({ method, fish, ...settings }, { repeats, spec });
    const troubles = [refused > 0 && `${refused} refused`, notConverged > 0 && `${notConverged} not converged`].filter(
      Boolean,
    );
    row([method, kind, fish.toLocaleString('en'), [repeats, ...troubles].join('; '), byName(intervals).join(', ')]);
  }
}
