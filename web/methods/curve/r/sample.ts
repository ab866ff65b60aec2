/** The fish behind a corrected fit as R code, with how each was sampled and read. */
import { type ResultOf, sampleOf, type Table } from 'annuli';
import { standIns } from './data.ts';
import { quoted, vector } from './syntax.ts';

type Sample = Awaited<ReturnType<typeof sampleOf>>;
type Roles = Sample['roles'];
/** By R's name for the column. What a row lacks is NA. */
type Fish = Record<string, number>;

const MEASURED_ONLY = 1;
const AGED_ONLY = 2;

function sampledAs({ length, count, cluster, stratum, samplingWeight }: Roles, row: number): Fish {
  return {
    len: length.values[row],
    ...(cluster && { cluster: cluster.values[row] + 1 }),
    ...(stratum && { stratum: stratum.values[row] + 1 }),
    ...(samplingWeight && { weight: samplingWeight.values[row] }),
    count: count?.values[row] ?? 1,
  };
}

function fittedFish({ roles, readings }: Sample, labels: string[]): Fish[] {
  const { age, group, sd } = roles;
  return Array.from(age.values, (value, row) => ({
    age: value,
    ...Object.fromEntries(Object.values(readings).map((read, reader) => [`reading${reader + 1}`, read[row]])),
    ...(group && { group: labels.indexOf(group.labels[group.values[row]]) + 1 }),
    ...(sd && { sd: sd.values[row] || 0 }),
    ...sampledAs(roles, row),
  }));
}

/** The measured fish include the fitted ones, which are known there by their line and length. */
function withMeasured(fitted: Fish[], lines: Uint32Array, measured: NonNullable<Sample['measured']>): Fish[] {
  const unmatched = new Map<string, number>();
  const keys = fitted.map((fish, row) => `${lines[row]} ${fish.len}`);
  for (const [row, key] of keys.entries()) unmatched.set(key, (unmatched.get(key) ?? 0) + fitted[row].count);
  const listedApart = new Set<string>();
  const others = Array.from(measured.roles.phase.values, (phase, row) => {
    const fish = sampledAs(measured.roles, row);
    const key = `${measured.lines[row]} ${fish.len}`;
    const matched = phase === MEASURED_ONLY ? 0 : Math.min(fish.count, unmatched.get(key) ?? 0);
    if (matched > 0) unmatched.set(key, (unmatched.get(key) ?? 0) - matched);
    if (phase === AGED_ONLY) listedApart.add(key);
    const flags = { measured: Number(phase !== AGED_ONLY), aged: Number(phase !== MEASURED_ONLY) };
    return { ...fish, ...flags, count: fish.count - matched };
  });
  return [
    ...fitted.map((fish, row) => ({ ...fish, measured: Number(!listedApart.has(keys[row])), aged: 1 })),
    ...others.filter(({ count }) => count > 0),
  ];
}

export function merged(all: Fish[], names: string[]): Fish[] {
  const rows = new Map<string, Fish>();
  const traits = names.filter((name) => name !== 'count');
  for (const fish of all) {
    const key = traits.map((name) => fish[name]).join();
    rows.set(key, { ...fish, count: fish.count + (rows.get(key)?.count ?? 0) });
  }
  return [...rows.values()];
}

/** Sets `rows`. `labels` are the groups that were fitted. */
export async function sampleLines(result: ResultOf<'curve'>, table: Table, labels: string[]): Promise<string[]> {
  const sample = await sampleOf(table, result);
  const fitted = fittedFish(sample, labels);
  const all = sample.measured ? withMeasured(fitted, sample.lines, sample.measured) : fitted;
  const names = Object.keys(all[0]);
  const rows = sample.roles.sd ? all : merged(all, names);
  const columns = names.map((name) => {
    const values = vector(rows.map((fish) => (Number.isFinite(fish[name]) ? fish[name] : 'NA')));
    return `rows$${name} <- ${name === 'group' ? `factor(${values}, labels = ${vector(labels.map(quoted))})` : values}`;
  });
  return [
    '# A row is `count` fish that are alike.',
    ...(sample.measured
      ? [
          '# Those without an age only help to make the weights. `measured` marks the fish that count towards the catch,',
          '# and `aged` those that were aged, fitted or not. A DATRAS file lists the two apart, as HL and CA records.',
        ]
      : []),
    // R parses a statement again at each new line, so one for all the columns would take long to read.
    `rows <- data.frame(row.names = 1:${rows.length})`,
    ...columns,
    ...(sample.roles.sd
      ? [
          'fish <- rows[rep(seq_len(nrow(rows)), rows$count), ]',
          ...standIns(result),
          'rows <- replace(fish, "count", 1)',
        ]
      : []),
  ];
}
