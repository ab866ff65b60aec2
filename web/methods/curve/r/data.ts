/** The fish that were fitted, as R code. They are written out, for R could not read every file that Annuli can. */
import { type ResultOf, sampleOf, type Table } from 'annuli';
import { quoted, vector } from './syntax.ts';

const STAND_INS = `# The rows are means. Each becomes fish with just that mean and standard deviation, which is all that the fit sees.
fish$z <- unlist(lapply(rows$count, function(n) if (n > 1) scale(qnorm(ppoints(n))) else 0))`;

/** Turns the copies of each mean in `fish` into single fish. */
export const standIns = ({ spec }: ResultOf<'curve'>): string[] => [
  STAND_INS,
  spec.errors === 'lognormal'
    ? 'fish$len <- with(fish, len * exp(sqrt(log1p((sd / len)^2)) * z - log1p((sd / len)^2) / 2))'
    : 'fish$len <- with(fish, len + sd * z)',
];

/** `labels` are the groups that were fitted. */
export async function dataLines(result: ResultOf<'curve'>, table: Table, labels: string[]): Promise<string[]> {
  const { age, length, group, count, sd } = (await sampleOf(table, result)).roles;
  // Identical fish share a row; two means never do.
  const rows = new Map<string, number[]>();
  age.values.forEach((value, row) => {
    const record = [
      value,
      length.values[row],
      group ? labels.indexOf(group.labels[group.values[row]]) + 1 : 0,
      sd?.values[row] ?? 0,
    ];
    const key = sd ? String(row) : record.join();
    const known = rows.get(key) ?? [...record, 0];
    known[4] += count?.values[row] ?? 1;
    rows.set(key, known);
  });
  const column = (index: number): string => vector([...rows.values()].map((record) => record[index]));
  return [
    'rows <- data.frame(',
    `  age = ${column(0)},`,
    `  len = ${column(1)},`,
    ...(group ? [`  group = factor(${column(2)}, labels = ${vector(labels.map(quoted))}),`] : []),
    ...(sd ? [`  sd = ${column(3)},`] : []),
    `  count = ${column(4)}`,
    ')',
    'fish <- rows[rep(seq_len(nrow(rows)), rows$count), ]',
    ...(sd ? standIns(result) : []),
  ];
}
