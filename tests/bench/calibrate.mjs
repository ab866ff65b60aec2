// npm run calibrate -- [METHOD|walleye|tests|alarms...] [--only TEXT] [--repeats N]. It prints the tables of docs/validation.md.
import { parseArgs } from 'node:util';
import { buildAll } from '../../scripts/build.mjs';
import { DESIGN_STUDIES } from './designs.mjs';
import { library, table } from './measure.mjs';

const BRIEF = { detail: 'brief' };
const SHORT_CHAINS = { chains: 2, draws: 1500, warmup: 400 };
const SHORTER_CHAINS = { chains: 2, draws: 600, warmup: 300 };
const MIXTURE = { ...SHORTER_CHAINS, likelihood: 'mixture' };
const SKEWED = { cvK: 0.2, cvW: 0.05, psi: 0.5 };

/** Method, kind of interval, the small and the usual number of fish, repeats, and what differs from the defaults. */
const STUDIES = [
  ['curve', 'profile', [30, 300], 1000, {}],
  ['curve', 'Wald', [30, 300], 1000, { spec: { interval: 'wald' } }],
  ['curve', 'bootstrap of residuals', [30, 300], 400, { spec: { interval: 'bootstrap' } }],
  ['curve', 'bootstrap of fish', [30, 300], 400, { spec: { interval: 'bootstrap', resample: 'cases' } }],
  ['curve', 'profile, cv errors', [30, 300], 1000, { settings: { errors: 'cv' } }],
  ['curve', 'profile, 20 hauls, ten aged a bin', [600, 3000], 1000, { settings: { hauls: 20, agedPerBin: 10 } }],
  ['curve', 'profile, size limit', [300, 1500], 400, { settings: { minLength: 350, errors: 'cv', scatter: 0.08 } }],
  ['curve', 'profile, logistic gear', [300, 1500], 400, { settings: { l50: 300 } }],
  ['curve', 'profile, two readers', [150, 800], 400, { settings: { readingCv: 0.12 } }],
  [
    'curve',
    'Wald, 30 hauls, ten aged a bin, two readers',
    [600, 3000],
    200,
    { settings: { hauls: 30, agedPerBin: 10, readingCv: 0.12 }, spec: { interval: 'wald' } },
  ],
  ['curve', 'profile, two CVs', [60, 300], 400, { settings: { errors: 'cvLinear' } }],
  [
    'curve',
    'profile, 3 groups with their own sigmas',
    [45, 300],
    400,
    { settings: { groups: 3, groupScatter: 3, scatter: 0.02 } },
  ],
  ['curve', 'profile, weights', [30, 300], 400, { settings: { weighed: 0.7, errors: 'cv', scatter: 0.08 } }],
  ['curve', 'profile, cessation', [100, 600], 400, { settings: { curve: 'cessation' }, spec: BRIEF }],
  ['curve', 'profile, Lester', [100, 600], 400, { settings: { curve: 'lester' }, spec: BRIEF }],
  ['cohort', 'information', [600, 6000], 400, {}],
  ['cohort', 'covariate, 8 years', [6000], 300, { settings: { covariate: true, years: 8 } }],
  ['cohort', 'covariate, 20 years', [6000], 300, { settings: { covariate: true, years: 20 } }],
  [
    'cohort',
    'sandwich, weighted',
    [600, 6000],
    400,
    { settings: { lengthBias: 3 }, spec: { columns: { samplingWeight: 'samplingWeight' } } },
  ],
  ['increment', 'fabens, one Linf', [30, 300], 1000, { settings: { model: 'fabens', process: 'increments' } }],
  ['increment', 'fabens, Linf varies', [300], 400, { settings: { model: 'fabens' } }],
  [
    'increment',
    'francis, every term',
    [150, 600],
    1000,
    { settings: { model: 'francis', process: 'increments', nu: 0.3, m: -0.5, p: 0.05, u: 0.6 } },
  ],
  ['increment', 'laslett', [60, 300], 400, {}],
  ['increment', 'laslett, 50 aged fish', [60, 300], 400, { settings: { aged: 50 } }],
  ['mixed', 'Wald and profile', [50, 400], 200, {}],
  ['mixed', 'Richards', [50, 400], 200, { settings: { curve: 'richards' } }],
  ['mixed', '12 stocks', [360], 150, { settings: { subjects: 'stocks', stocks: 12 } }],
  ['mixed', '60 stocks', [1800], 150, { settings: { subjects: 'stocks', stocks: 60 } }],
  ['survey', 'posterior, model IV', [50, 1500], 300, { spec: { models: ['IV'], chains: 2 } }],
  ['survey', 'posterior, model V', [50, 1500], 300, { settings: { share: 0.9 }, spec: { models: ['V'], chains: 2 } }],
  [
    'survey',
    'posterior, Gompertz',
    [50, 1500],
    200,
    { settings: { curve: 'gompertz' }, spec: { models: ['IV'], chains: 2 } },
  ],
  [
    'survey',
    'posterior, L0 form',
    [50, 1500],
    200,
    { settings: { form: 'original' }, spec: { models: ['IV'], chains: 2 } },
  ],
  [
    'survey',
    'posterior, von Mises season',
    [300, 1500],
    150,
    { settings: { season: 'vonMises' }, spec: { models: ['V'], chains: 2 } },
  ],
  ['partition', 'posterior, x0 known', [140, 1400], 200, { spec: SHORT_CHAINS }],
  [
    'partition',
    'posterior, x0 estimated',
    [140, 1400],
    200,
    { settings: { x0: 50 }, spec: { ...SHORT_CHAINS, fixed: null } },
  ],
  ['partition', 'mixture', [1400], 600, { spec: MIXTURE }],
  ['partition', 'gamma, skewed lengths', [1400], 200, { settings: SKEWED, spec: SHORTER_CHAINS }],
  ['partition', 'mixture, skewed lengths', [1400], 200, { settings: SKEWED, spec: MIXTURE }],
  ['partition', 'sdMeasurement estimated', [1400], 100, { settings: { sdMeasurement: 8 }, spec: SHORTER_CHAINS }],
  ['partition', 'sdX0 estimated', [1400], 100, { settings: { sdX0: 15, x0: 50 }, spec: SHORTER_CHAINS }],
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { repeats: { type: 'string' }, only: { type: 'string', default: '' } },
});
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

const isWanted = (name) => positionals.length === 0 || positionals.includes(name);
const studies = STUDIES.filter(([method, kind]) => isWanted(method) && new RegExp(values.only).test(kind));
const row =
  studies.length > 0 &&
  table('Coverage of 95 % intervals', ['Method', 'Interval', 'Fish', 'Repeats', 'Coverage ± Monte Carlo error, %']);
for (const [method, kind, sizes, usualRepeats, { settings, spec }] of studies) {
  const repeats = Number(values.repeats ?? usualRepeats);
  for (const fish of sizes) {
    const { intervals, refused, notConverged } = await coverage({ method, fish, ...settings }, { repeats, spec });
    const troubles = [refused > 0 && `${refused} refused`, notConverged > 0 && `${notConverged} not converged`].filter(
      Boolean,
    );
    row([method, kind, fish.toLocaleString('en'), [repeats, ...troubles].join('; '), byName(intervals).join(', ')]);
  }
}
for (const [name, study] of Object.entries(DESIGN_STUDIES)) {
  if (isWanted(name)) await study(values.repeats && Number(values.repeats));
}
