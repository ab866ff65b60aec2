/** The R function that gives the rows of the tables on screen from the parameters. */
import type { ResultOf, RowOf } from 'annuli';
import type { Grouped } from '../../../plots/groups.ts';
import { having } from '../../../rows.ts';
import { curveParameters, isScatter } from '../parameters.ts';
import { quoted, vector } from './syntax.ts';

export interface Quantity {
  name: string;
  /** In R, from the parameters `p`. */
  value: string;
  /** The group whose own it is, counted from 1, or 0 if it is the same in all. */
  owner: number;
  /** It is a sigma or a CV, and `value` is its logarithm. */
  inLogs?: boolean;
}

const ROOT = 'uniroot(f, age + c(-0.01, 0.01), extendInt = "upX", tol = 1e-12)$root';

export const RESULTS = `results <- data.frame(name = names_of_quantities, estimate = value, se, lower = limits[, 1], upper = limits[, 2], row.names = NULL)
print(results, digits = 7)`;

export const nameOf = ({ name, group }: Grouped & { name: string }): string =>
  group === undefined ? name : `${name} (${group})`;

export function quantitiesOf(
  result: ResultOf<'curve'>,
  free: RowOf<'curve', 'estimates'>[],
  labels: string[],
): Quantity[] {
  const { tables } = result;
  const groupsDiffer = curveParameters(result).some((row) => row.group !== undefined);
  const numberOf = ({ group }: Grouped): number => (group === undefined ? 0 : labels.indexOf(group) + 1);
  const where = (row: Grouped, age: number | string): string =>
    `list(age = ${age}${row.group === undefined ? '' : `, group = ${numberOf(row)}`})`;
  const quantity = (row: Grouped, name: string, value: string): Quantity => ({
    name: nameOf({ ...row, name }),
    value,
    owner: groupsDiffer ? numberOf(row) : 0,
  });
  return [
    ...free.map((row, index) =>
      isScatter(row) || row.name === 'cvAge'
        ? { name: nameOf(row), value: `log(p[[${index + 1}]])`, owner: numberOf(row), inLogs: true }
        : quantity(row, row.name, `p[[${index + 1}]]`),
    ),
    ...having(tables.lengthAtAge ?? [], 'estimate').map((row) =>
      quantity(row, `length at age ${row.age}`, `mean_length(p, ${where(row, row.age)})`),
    ),
    ...having(tables.ageAtLength ?? [], 'estimate').map((row) =>
      quantity(
        row,
        `age at length ${row.length}`,
        `root_near(function(age) mean_length(p, ${where(row, 'age')}) - ${row.length}, ${row.estimate})`,
      ),
    ),
  ];
}

/** With `allowsNa`, a length that the curve never reaches has the age NA, and does not stop the script. */
export function quantityLines(quantities: Quantity[], allowsNa = false): string {
  const finder = `root_near <- function(f, age) ${allowsNa ? `tryCatch(${ROOT}, error = function(e) NA)` : ROOT}\n`;
  return `${quantities.some(({ value }) => value.startsWith('root_near')) ? finder : ''}quantity <- function(p, i) switch(i,
  ${quantities.map(({ value }) => value).join(',\n  ')}
)
quantities <- function(p) vapply(seq_len(${quantities.length}), function(i) quantity(p, i), 0)
names_of_quantities <- ${vector(quantities.map(({ name }) => quoted(name)))}`;
}
