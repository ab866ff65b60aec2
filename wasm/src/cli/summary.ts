import { gatheredWarnings, subsetEstimates, subsetName } from '../subsets/reading.ts';
import type { Result, Row, TableDescription, Warning } from '../types.ts';
import { layOut, printable, show, wrap } from './text.ts';

const MOST_ROWS = 80;
const MOST_SUBSETS = 40;
const MOST_PARAMETERS = 3;

export const warningLine = ({ code, severity, message }: Warning): string =>
  `  ${wrap(`${severity === 'serious' ? 'SERIOUS' : severity} [${code}] ${message}`, '    ')}`;

function warningLines(warning: Warning): string[] {
  const { remedy, remedyLabel, otherRemedies = [] } = warning;
  const line = warningLine(warning);
  const remedies = (remedy ? [{ remedy, remedyLabel }, ...otherRemedies] : []).map((one) => {
    const changes = Object.entries(one.remedy).filter(([, value]) => value !== null || !one.remedy.method);
    return `    Remedy: ${printable(`${one.remedyLabel}. In a spec: ${JSON.stringify(Object.fromEntries(changes))}`)}`;
  });
  return [line, ...remedies];
}

/** A line a subset, with its first parameters and any predictions. */
function subsetLines(subsets: Row[]): string {
  const all = subsetEstimates(subsets);
  const first = [...new Set(all.map(({ name }) => name))].slice(0, MOST_PARAMETERS);
  const columns = all.filter(({ name }) => first.includes(name) || /At(Age|Length)/.test(name));
  const short = (value: Row[string]) => show(typeof value === 'number' ? Number(value.toPrecision(4)) : value);
  const rows = subsets.slice(0, MOST_SUBSETS).map((row) => ({
    by: subsetName(row),
    n: row.n,
    ...(row.ages !== undefined && { ages: row.ages ? `${short(row.youngest)}-${short(row.oldest)}` : '' }),
    ...Object.fromEntries(
      columns.map(({ estimate, lower, upper }) => [
        estimate,
        (row[estimate] ?? row[lower] ?? row[upper]) === null
          ? ''
          : `${short(row[estimate])} (${short(row[lower])}, ${short(row[upper])})`,
      ]),
    ),
    warning: `${row.severity === 'serious' ? 'SERIOUS ' : ''}${row.severity === 'note' ? '' : (row.warning ?? '')}`,
  }));
  const more = subsets.length - rows.length;
  return `subsets\n${layOut(rows)}${more > 0 ? `\n  ... and ${more} more, which --out writes to subsets.csv` : ''}`;
}

export function summary(
  name: string,
  { method, spec, converged, units, statistics, tables, warnings }: Result,
  declared: TableDescription[],
): string {
  const columns = Object.entries(spec.columns ?? {})
    .filter(([, column]) => column !== null)
    .map(([role, column]) => `${role} = ${[column].flat().join(' / ')}${units[role] ? ` [${units[role]}]` : ''}`);
  const choices = ['model', 'curve', 'form', 'errors', 'interval', 'asymptote', 'likelihood', 'environment']
    .filter((key) => typeof spec[key] === 'string')
    .map((key) => `${key} ${spec[key]}`);
  const figures = Object.entries(statistics).map(([key, value]) => `${key}=${show(value)}`);
  const serious = [...new Set(warnings.filter(({ severity }) => severity === 'serious').map(({ code }) => code))];
  const { subsets } = tables;
  const unsettled = subsets ? ` in ${subsets.filter((row) => row.converged === false).length} of the subsets` : '';
  const parts = [
    [
      `${printable(name)}: ${show(statistics.n)} fish, method ${method}${converged ? '' : `, NOT CONVERGED${unsettled}`}`,
      ...(serious.length > 0
        ? [
            `SERIOUS:    ${serious.join(', ')}. Read the warnings before you use ${subsets ? 'those subsets' : 'this result'}.`,
          ]
        : []),
      `Columns:    ${printable(columns.join(', '))}`,
      ...(subsets ? [`By:         ${printable([spec.by].flat().join(' / '))}`] : []),
      `Options:    ${[...choices, `${show(100 * Number(spec.level))} % intervals`].join(', ')}`,
      `Statistics: ${wrap(figures.join(', '), ' '.repeat(12))}`,
    ].join('\n'),
  ];

  const summaries = new Map(
    declared.filter(({ summary }) => summary && !subsets).map(({ name, columns }) => [name, columns]),
  );
  const filled = Object.entries(tables).filter(([, rows]) => rows.length > 0 && rows !== subsets);
  if (subsets) parts.push(subsetLines(subsets));
  for (const [title, rows] of filled.filter(([title]) => summaries.has(title))) {
    const more = rows.length > MOST_ROWS ? `\n  ... and ${rows.length - MOST_ROWS} more rows` : '';
    parts.push(`${title}\n${layOut(rows.slice(0, MOST_ROWS), summaries.get(title))}${more}`);
  }
  if (warnings.length > 0) {
    parts.push(['Warnings', ...gatheredWarnings({ warnings, tables }).flatMap(warningLines)].join('\n'));
  }
  const others = filled.map(([title]) => title).filter((title) => !summaries.has(title));
  if (others.length > 0) parts.push(wrap(`With --json or --out, also: ${others.join(', ')}.`, ''));
  return parts.join('\n\n');
}
