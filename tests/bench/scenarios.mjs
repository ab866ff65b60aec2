// Repeats the three scenarios of Shelton & Mangel (2012, Table 2) with the built library, and prints Markdown.
//
//   node tests/bench/scenarios.mjs [--priors published|default] [--replicates 1] [--scenario 1|2|3] [--each]
//
// Exits with 1 if an R-hat reaches 1.01.
import { parseArgs } from 'node:util';
import { compareWithTruth, fit, simulate } from '../../dist/node/index.js';

const { values: flags } = parseArgs({
  options: {
    priors: { type: 'string', default: 'published' },
    replicates: { type: 'string', default: '1' },
    scenario: { type: 'string' },
    each: { type: 'boolean', default: false },
  },
});

const STOCK = { method: 'partition', K: 0.3, Linf: 100, x0: 1, ages: 7, fish: 700, rounding: 0.01 };
const CV_K = [0.01, 0.05, 0.1, 0.2];
const CV_W = [0.05, 0.1, 0.2];
const SCENARIOS = [
  { number: 1, title: 'psi known', psis: [0, 0.5, 1], fixed: (psi) => ({ psi }) },
  { number: 2, title: 'psi wrongly 1', psis: [0.25, 0.5, 0.75], fixed: () => ({ psi: 1 }) },
  { number: 3, title: 'psi estimated', psis: [0.25, 0.5, 0.75], fixed: () => ({}) },
].filter(({ number }) => flags.scenario === undefined || flags.scenario === String(number));

const replicates = Number(flags.replicates);
if (!Number.isInteger(replicates) || replicates < 1 || replicates > 100 || SCENARIOS.length === 0) {
  console.error('--replicates takes 1 to 100, and --scenario 1, 2 or 3.');
  process.exit(2);
}

async function runOne(scenario, setting, seed) {
  const table = await simulate({ ...STOCK, ...setting, seed });
  const priors = flags.priors === 'default' ? undefined : flags.priors;
  const spec = { method: 'partition', fixed: { x0: 1, ...scenario.fixed(setting.psi) }, priors };
  const before = process.cpuUsage();
  const result = await fit(table, spec, { workers: 1 });
  const seconds = process.cpuUsage(before).user / 1e6;
  const found = Object.fromEntries(compareWithTruth(table.simulation.truth, result).map((row) => [row.name, row]));
  const vague = result.warnings.some(({ code }) => code === 'psi-close-to-prior');
  return {
    ...setting,
    ...result.tables.convergence[0],
    separation: result.statistics.separation,
    found,
    vague,
    seconds,
  };
}

async function runAll(scenario) {
  const settings = scenario.psis.flatMap((psi) => CV_K.flatMap((cvK) => CV_W.map((cvW) => ({ psi, cvK, cvW }))));
  const runs = [];
  for (let replicate = 0; replicate < replicates; replicate++) {
    for (const setting of settings) runs.push(await runOne(scenario, setting, 10000 * scenario.number + runs.length));
  }
  return runs;
}

const error = (run, name) => Math.abs(run.found[name].estimate / run.found[name].truth - 1);
const most = (runs, measure) => Math.max(...runs.map(measure));
const count = (runs, test) => runs.filter(test).length;
const percent = (share) => `${(100 * share).toFixed(1)} %`;
const interval = ({ estimate, lower, upper }) => `${estimate.toFixed(3)} (${lower.toFixed(3)}-${upper.toFixed(3)})`;

function print(title, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

const MEASURES = {
  Fits: (runs) => runs.length,
  'Highest R-hat': (runs) => most(runs, (run) => run.rhat).toFixed(4),
  'Least effective draws': (runs) => Math.floor(-most(runs, (run) => -run.ess)),
  'Fits with divergences': (runs) => count(runs, (run) => run.divergences > 0),
  'K within 5 %': (runs) => count(runs, (run) => error(run, 'K') <= 0.05),
  'Largest error in K': (runs) => percent(most(runs, (run) => error(run, 'K'))),
  'Widest interval for K': (runs) =>
    `± ${percent(most(runs, ({ found: { K } }) => (K.upper - K.lower) / 2 / K.truth))}`,
  'Linf within 5 %': (runs) => count(runs, (run) => error(run, 'Linf') <= 0.05),
  'Largest error in Linf': (runs) => percent(most(runs, (run) => error(run, 'Linf'))),
  ...Object.fromEntries(
    ['K', 'Linf', 'cvK', 'cvW', 'share'].map((name) => [
      `95 % interval holds ${name}`,
      (runs) => count(runs, (run) => run.found[name].covers),
    ]),
  ),
  'Split clear / partial / none': (runs) =>
    ['clear', 'partial', 'none'].map((kind) => count(runs, (run) => run.separation === kind)).join(' / '),
  'psi close to its prior': (runs) => count(runs, (run) => run.vague),
  'Most CPU seconds a fit': (runs) => most(runs, (run) => run.seconds).toFixed(1),
};

function printWidths({ number, psis }, runs) {
  const columns = psis.flatMap((psi) => CV_W.map((cvW) => ({ psi, cvW })));
  const width = (cvK, { psi, cvW }) => {
    const alike = runs.filter((run) => run.cvK === cvK && run.cvW === cvW && run.psi === psi);
    return (alike.reduce((sum, { found }) => sum + found.share.upper - found.share.lower, 0) / alike.length).toFixed(2);
  };
  print(
    `Scenario ${number}: the mean width of the 95 % interval for the individuals' share`,
    ['cvK', ...columns.map(({ psi, cvW }) => `psi ${psi}, cvW ${cvW}`)],
    CV_K.map((cvK) => [cvK, ...columns.map((column) => width(cvK, column))]),
  );
}

function printEach({ number }, runs) {
  print(
    `Scenario ${number}: each fit`,
    ['psi', 'cvK', 'cvW', 'K', 'Linf', 'Fitted cvK', 'Fitted cvW', 'True share', 'Fitted share', 'R-hat'],
    runs.map(({ psi, cvK, cvW, found, rhat }) => [
      ...[psi, cvK, cvW, found.K.estimate.toFixed(4), found.Linf.estimate.toFixed(1)],
      ...[interval(found.cvK), interval(found.cvW), found.share.truth.toFixed(2), interval(found.share)],
      rhat.toFixed(4),
    ]),
  );
}

const outcomes = [];
for (const scenario of SCENARIOS) {
  const runs = await runAll(scenario);
  if (flags.each) printEach(scenario, runs);
  printWidths(scenario, runs);
  outcomes.push(runs);
}
print(
  `All scenarios, with the ${flags.priors} priors`,
  ['', ...SCENARIOS.map(({ number, title }) => `${number}: ${title}`)],
  Object.entries(MEASURES).map(([name, measure]) => [name, ...outcomes.map(measure)]),
);
process.exitCode = outcomes.flat().every((run) => run.rhat < 1.01) ? 0 : 1;
