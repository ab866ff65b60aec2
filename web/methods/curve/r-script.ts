/** An R script that repeats the fit with nls(). */
import { type Result, type Row, sampleOf, type Table, VERSION } from 'annuli';
import { distinct } from '../../format.ts';

const FORMULAS: Record<string, string> = {
  typical: 'Linf * (1 - exp(-K * (age - t0)))',
  original: 'L0 + (Linf - L0) * (1 - exp(-K * age))',
  ogle: 'Lr + (Linf - Lr) * (1 - exp(-K * (age - tr)))',
  gallucciQuinn: 'omega / K * (1 - exp(-K * (age - t0)))',
  francis:
    'L1 + (L3 - L1) * (1 - ((L3 - L2) / (L2 - L1))^(2 * (age - t1) / (t2 - t1))) / (1 - ((L3 - L2) / (L2 - L1))^2)',
  somers: 'Linf * (1 - exp(-K * (age - t0) - C * K * (sin(2 * pi * (age - ts)) - sin(2 * pi * (t0 - ts))) / (2 * pi)))',
  gompertz: 'Linf * exp(-exp(-K * (age - ti)))',
  logistic: 'Linf / (1 + exp(-K * (age - ti)))',
  richards: 'Linf * (1 + shape * exp(-K * (age - ti)))^(-1 / shape)',
  schnute: '(L1^b + (L2^b - L1^b) * (1 - exp(-a * (age - t1))) / (1 - exp(-a * (t2 - t1))))^(1 / b)',
};

const VALUES_A_LINE = 20;

/** All but plain characters are escaped, so that a label is a string to R whatever it holds and however the file is read. */
const quoted = (text: string): string =>
  `"${text.replace(/[^\w .,:;()/+-]/gu, (character) => `\\U{${Math.max(character.codePointAt(0) ?? 0, 1).toString(16)}}`)}"`;

function vector(values: (string | number)[]): string {
  const lines = Array.from({ length: Math.ceil(values.length / VALUES_A_LINE) }, (_, line) =>
    values.slice(line * VALUES_A_LINE, (line + 1) * VALUES_A_LINE).join(', '),
  );
  return `c(${lines.join(',\n    ')})`;
}

/** The fish that were fitted, identical ones together. They are written out, for R could not read every file that Annuli can. */
async function dataLines(result: Result, table: Table): Promise<string[]> {
  const { age, length, group, count } = (await sampleOf(table, result)).roles;
  const labels = distinct(result.tables.bands, 'group').map(String);
  const fish = new Map<string, number[]>();
  age.values.forEach((value, row) => {
    const record = [value, length.values[row], group ? labels.indexOf(group.labels[group.values[row]]) + 1 : 0];
    const known = fish.get(record.join()) ?? [...record, 0];
    known[3] += count?.values[row] ?? 1;
    fish.set(record.join(), known);
  });
  const column = (index: number): string => vector([...fish.values()].map((record) => record[index]));
  return [
    'fish <- data.frame(',
    `  age = ${column(0)},`,
    `  len = ${column(1)},`,
    ...(group ? [`  group = factor(${column(2)}, labels = ${vector(labels.map(quoted))}),`] : []),
    `  count = ${column(3)}`,
    ')',
    'fish <- fish[rep(seq_len(nrow(fish)), fish$count), ]',
  ];
}

function fitLines(errors: unknown, mean: string): string[] {
  const call = (formula: string, more = ''): string =>
    `fit <- nls(${formula}, fish, start${more}, control = nls.control(warnOnly = TRUE, scaleOffset = 1e-6))`;
  if (errors !== 'cv') return [call(errors === 'lognormal' ? `log(len) ~ log(${mean})` : `len ~ ${mean}`)];
  return [
    '# With a constant CV, the likelihood is greatest where these scaled residuals have their least squares.',
    'scaled <- function(len, fitted) (len / fitted - 1) * exp(mean(log(fitted)))',
    call(`~ scaled(len, ${mean})`),
  ];
}

export async function rScript(result: Result, table: Table): Promise<Blob> {
  const { spec, tables } = result;
  const free = tables.estimates.filter((row) => !row.fixed);
  const rowsOf = (name: string): Row[] => free.filter((row) => row.name === name);
  const names = distinct(free, 'name').map(String);
  const [t1, t2] = (spec.referenceAges as number[] | undefined) ?? [];
  const constants: Row = { t1, t2, ...(spec.fixed as Row | undefined) };
  const written = (word: string): string => {
    if (constants[word] != null) return Number(constants[word]) < 0 ? `(${constants[word]})` : String(constants[word]);
    return rowsOf(word).length > 1 ? `${word}[group]` : word;
  };
  const mean = FORMULAS[String(spec.curve === 'vonBertalanffy' ? spec.form : spec.curve)].replace(/\w+/g, written);
  const starts = names.map((name) => {
    const values = rowsOf(name).map((row) => String(row.estimate ?? 'NA'));
    return `${name} = ${values.length > 1 ? vector(values) : values[0]}`;
  });
  const lines = [
    `# Repeats a fit by Annuli ${VERSION} with nls(), starting from its estimates.`,
    ...(free.some((row) => row.estimate === null)
      ? ['# NA marks a value that the data cannot determine. nls() needs it fixed at a value of your choice.']
      : []),
    ...(await dataLines(result, table)),
    '',
    `start <- list(${starts.join(', ')})`,
    ...fitLines(spec.errors, mean),
    'print(summary(fit))',
    `try(print(confint${spec.interval === 'wald' ? '.default' : ''}(fit, level = ${spec.level})))`,
  ];
  return new Blob([`${lines.join('\n')}\n`], { type: 'text/plain' });
}
