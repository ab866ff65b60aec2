/** Random specs and degenerate tables, through every method: a result without NaN or a named refusal, and nothing else. */
import { describeMethod, fit, METHODS, Refusal, simulate, tableFromColumns, withOption } from 'annuli';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { departures } from './declared-support.ts';
import { columnsOf } from './support.ts';

// A longer search: ROBUSTNESS_RUNS=2000 ROBUSTNESS_SEED=5 npx vitest run robustness
const SEED = Number(process.env.ROBUSTNESS_SEED ?? 1);
const RUNS = Number(process.env.ROBUSTNESS_RUNS ?? 100);
const HANG_MILLISECONDS = 120_000;

/** Arbitrary input is mostly refused before any fitting, so the other runs get input that is odd but well formed. */
const ARBITRARY_SHARE = 0.3;
const LEAST_SHARE = { results: 0.5, refusals: 0.1 };

/** These only buy precision with time, so they are kept small. */
const EFFORT = { draws: 100, warmup: 100, chains: 2, replicates: 20, 'validate.replicates': 1 };

const ODD_NUMBERS = [0, 1, -1, 0.5, 3, 1e-9, 1e9];

function arbitraryValues({ type, choices = [], least, most }) {
  const number = fc.constantFrom(...ODD_NUMBERS, ...[least, most].filter((end) => end !== undefined));
  const names = choices.length > 0 ? choices : ['Linf', 'K', 't0', 'age', 'group'];
  return {
    number,
    integer: number,
    flag: fc.boolean(),
    choice: fc.constantFrom(...names),
    numbers: fc.array(number, { maxLength: 3 }),
    names: fc.subarray(names),
    section: fc.constant({}),
    json: fc.oneof(
      fc.dictionary(fc.constantFrom('Linf', 'K', 't0', 'Lr', 'psi', 'cvK'), number, {
        maxKeys: 2,
        noNullPrototype: true,
      }),
      fc.jsonValue({ maxDepth: 2 }),
    ),
  }[type];
}

/** An option's values, ends included. One that needs others, or has an open end, is in COMBINATIONS. */
function allowedValues({ key, type, choices, least, most }) {
  if (key.includes('.')) return [];
  const numbers = [...ODD_NUMBERS, least, most].filter((n) => n >= least && n <= most);
  return (
    { number: numbers, integer: numbers.filter(Number.isInteger), flag: [true, false], choice: choices }[type] ?? []
  );
}

const COMBINATIONS = {
  curve: [
    { form: 'ogle', fixed: { Lr: 300 } },
    { form: 'francis', referenceAges: [0, 1e9] },
    { fixed: { t0: 0 } },
    { fixed: { K: 1e-9 } },
    { selectivity: { minLength: 350 } },
    { selectivity: { l50: 900, l95: 901 } },
    { ageingError: { cv: 0.3 } },
    { subsample: { width: 10 } },
    { columns: { cluster: 'age' } },
    { columns: { samplingWeight: 'length' } },
    { interval: 'bootstrap', resample: 'cases' },
    { curves: ['gompertz', 'logistic', 'richards', 'schnute'] },
    { predict: { ages: [0, 1e9], lengths: [1e-9, 1e9] } },
  ],
  cohort: [
    { classes: { by: 'age', bounds: [2] } },
    { classes: { by: 'length', bounds: [250] } },
    { classes: { by: 'length', bounds: [1e-9, 1e9] } },
    { shrink: false, jackknife: true },
    { minAge: 0.5, maxAge: 3 },
  ],
  mixed: [
    { predictors: { Linf: ['group'], K: ['group'] } },
    { random: ['Linf'] },
    { random: ['Linf', 'K'], correlated: true },
    { validate: {} },
    { candidates: { Linf: [[], ['group']] } },
    { predict: { ages: [0, 1e9] } },
  ],
  survey: [
    { models: ['III', 'V'] },
    { spawning: { mu: 0, tau: 0 } },
    { spawning: { mu: 1, tau: 5000 } },
    { spawning: { peak: '12-31', weeks: 53, yearClass: 'season' } },
    { priors: { Linf: { mean: 1, sd: 1e-9 } } },
    { priors: { K: { lower: 0.5, upper: 1e9 } } },
    { yield: { a: 1e-9, b: 3, mortality: [0, 0.5], selectivity: [0, 1], oldest: 200 } },
  ],
  increment: [
    { model: 'fabens', fixed: { Linf: 1e-9 } },
    { model: 'fabens', curve: 'logistic' },
    { model: 'francis', referenceLengths: [0, 1e9] },
    { model: 'francis', terms: ['p', 'season'], fixed: { u: 1 } },
    { model: 'laslett', fixed: { cvLinf: 0, K: 3 } },
    { predict: { lengths: [1e-9, 1e9] } },
  ],
  partition: [
    { fixed: {} },
    { fixed: { cvK: 0 } },
    { fixed: { cvW: 0 } },
    { fixed: { psi: 1, x0: 0 } },
    { fixed: { K: 3, Linf: 1e9 } },
    { priors: 'published' },
    { priors: { K: { mean: 1, sd: 1e-9 } } },
    { terms: ['sdMeasurement', 'sdX0'] },
    { fixed: { sdMeasurement: 1e9 } },
  ],
};

const DAMAGES = {
  constant: (values) => values.map(() => values[0]),
  zero: (values) => values.map(() => 0),
  oneZero: (values) => values.with(0, 0),
  oneHuge: (values) => values.with(0, 1e7),
  huge: (values) => values.map((value) => value * 1e12),
  tiny: (values) => values.map((value) => value * 1e-9),
  twoValues: (values) => values.map((_, row) => values.at(-(row % 2))),
  allDifferent: (values) => values.map((_, row) => row + 1),
  fractions: (values) => values.map((value, row) => value + (row % 7) / 7),
  falling: (values) => values.map((value) => Math.max(...values) + 1 - value),
  mostlyMissing: (values) => values.map((value, row) => (row % 5 === 0 ? value : null)),
};

/** The damages that leave something to fit, by column. */
const SURVIVABLE = {
  length: ['oneZero', 'oneHuge', 'huge', 'tiny', 'allDifferent', 'fractions', 'falling', 'mostlyMissing'],
  age: ['oneZero', 'falling', 'mostlyMissing'],
  recaptureLength: ['oneZero', 'oneHuge', 'twoValues', 'fractions', 'falling', 'mostlyMissing'],
  releaseLength: ['oneZero', 'oneHuge', 'twoValues', 'falling'],
  releaseDate: ['constant', 'falling'],
};

/** Keeps about `rows` rows, in runs of `adjacent` ones: neighbours share a fish or a cell, which gives it a spread. */
function damaged(columns, { rows, adjacent, damages, count }) {
  const every = Math.max(1, Math.floor(Object.values(columns)[0].length / rows));
  const isKept = (_, row) => Math.floor(row / adjacent) % every === 0;
  const kept = Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [name, values.filter(isKept).slice(0, rows)]),
  );
  for (const [name, damage] of damages) kept[name] = DAMAGES[damage](kept[name]);
  if (count) kept.count ??= Object.values(kept)[0].map(() => count);
  return tableFromColumns(
    'damaged',
    Object.entries(kept).map(([name, values]) => ({ name, values })),
  );
}

const oneOf = (values) => fc.constantFrom(...values);
const upToTwo = (arbitrary) => fc.array(arbitrary, { maxLength: 2 });

function arbitraryInput(options, columns) {
  const numeric = Object.keys(columns).filter((name) => typeof columns[name][0] === 'number');
  return fc.record({
    rows: oneOf([1, 2, 4, 7, 25, 100, 1000, 1000]),
    adjacent: fc.constant(1),
    damages: upToTwo(fc.tuple(oneOf(numeric), oneOf(Object.keys(DAMAGES)))),
    count: oneOf([0, 0, 0, 3, 1e9]),
    changes: upToTwo(fc.oneof(...options.map((option) => fc.tuple(fc.constant(option.key), arbitraryValues(option))))),
  });
}

function wellFormedInput(options, combinations, columns) {
  const alone = options
    .filter((option) => allowedValues(option).length > 0)
    .map((option) => oneOf(allowedValues(option)).map((value) => ({ [option.key]: value })));
  const damages = Object.entries(SURVIVABLE)
    .filter(([name]) => name in columns)
    .flatMap(([name, kinds]) => kinds.map((kind) => [name, kind]));
  return fc.record({
    rows: oneOf([45, 150, 1000]),
    adjacent: fc.constant(3),
    damages: fc.array(oneOf(damages), { maxLength: 1 }),
    count: oneOf([0, 0, 0, 3, 1e6]),
    changes: upToTwo(fc.oneof(oneOf(combinations), fc.oneof(...alone))).map((parts) => parts.flatMap(Object.entries)),
  });
}

function expectClean(result, description) {
  expect(departures(result, description)).toEqual([]);
  const rows = [result.statistics, ...Object.values(result.tables).flat()];
  expect(rows.flatMap(Object.values).filter((value) => typeof value === 'number' && !Number.isFinite(value))).toEqual(
    [],
  );
  for (const { message, severity, remedy, remedyLabel } of result.warnings) {
    expect(message).not.toMatch(/\b(nan|inf|undefined)\b/i);
    expect(['note', 'caution', 'serious']).toContain(severity);
    expect(Boolean(remedyLabel)).toBe(Boolean(remedy));
  }
  if (!result.converged) expect(result.warnings[0].severity).not.toBe('note');
  const hasGap = result.tables.estimates.some(
    (row) => !row.fixed && [row.estimate, row.lower, row.upper].includes(null),
  );
  if (hasGap || !result.converged) expect(result.warnings).not.toEqual([]);
}

const STOCKS = {
  // Few cells, so that a thinned table still follows some cohorts.
  cohort: { years: 5, ages: 4 },
  // Few fish, because damaged ones take the slowest fit of all: quadrature, fish by fish.
  mixed: { fish: 24, groups: 2 },
  partition: { years: 2 },
};

test.each(METHODS)('%s', { timeout: 3_600_000 }, async (method) => {
  const description = await describeMethod(method);
  const { options } = description;
  const stock = await simulate({ method, fish: 300, ...STOCKS[method] });
  const columns = columnsOf(stock);
  const effort = Object.entries(EFFORT).filter(([key]) => options.some((option) => option.key === key));
  const varied = options.filter(({ key }) => !(key in EFFORT));

  const tally = { results: 0, refusals: 0 };
  async function attempt({ changes, ...damage }) {
    let spec = changes.reduce((spec, [key, value]) => withOption(spec, key, value), stock.simulation.spec);
    for (const [key, value] of effort)
      if (!key.includes('.') || spec[key.split('.')[0]]) spec = withOption(spec, key, value);
    const outcome = await fit(damaged(columns, damage), spec, {
      signal: AbortSignal.timeout(HANG_MILLISECONDS),
      workers: 1,
    }).catch((error) => error);
    if (outcome instanceof Refusal) expect(outcome.message).toMatch(/^[A-Z0-9"].{15,}/);
    else if (outcome instanceof Error) throw outcome;
    else expectClean(outcome, description);
    tally[outcome instanceof Refusal ? 'refusals' : 'results']++;
  }
  const search = (input, numRuns) =>
    fc.assert(fc.asyncProperty(input, attempt), { seed: SEED, numRuns, endOnFailure: true, unbiased: true });

  const arbitraryRuns = Math.round(RUNS * ARBITRARY_SHARE);
  await search(arbitraryInput(varied, columns), arbitraryRuns);
  await search(wellFormedInput(varied, COMBINATIONS[method], columns), RUNS - arbitraryRuns);
  for (const [kind, least] of Object.entries(LEAST_SHARE))
    expect(tally[kind] / RUNS, `the share of ${kind}`).toBeGreaterThanOrEqual(least);
});
