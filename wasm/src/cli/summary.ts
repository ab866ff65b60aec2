import type { Result, TableDescription, Warning } from '../types.ts';
import { layOut, printable, show, wrap } from './text.ts';

const MOST_ROWS = 80;

function warningLines({ code, severity, message, remedy, remedyLabel }: Warning): string[] {
  const lines = [`  ${wrap(`${severity === 'serious' ? 'SERIOUS' : severity} [${code}] ${message}`, '    ')}`];
  if (!remedy) return lines;
  const changes = Object.entries(remedy).filter(([, value]) => value !== null || !remedy.method);
  return [
    ...lines,
    `    Remedy: ${printable(`${remedyLabel}. In a spec: ${JSON.stringify(Object.fromEntries(changes))}`)}`,
  ];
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
  const parts = [
    [
      `${printable(name)}: ${show(statistics.n)} fish, method ${method}${converged ? '' : ', NOT CONVERGED'}`,
      ...(serious.length > 0
        ? [`SERIOUS:    ${serious.join(', ')}. Read the warnings before you use this result.`]
        : []),
      `Columns:    ${printable(columns.join(', '))}`,
      `Options:    ${[...choices, `${show(100 * Number(spec.level))} % intervals`].join(', ')}`,
      `Statistics: ${wrap(figures.join(', '), ' '.repeat(12))}`,
    ].join('\n'),
  ];

  const summaries = new Map(declared.filter(({ summary }) => summary).map(({ name, columns }) => [name, columns]));
  const filled = Object.entries(tables).filter(([, rows]) => rows.length > 0);
  for (const [title, rows] of filled.filter(([title]) => summaries.has(title))) {
    const more = rows.length > MOST_ROWS ? `\n  ... and ${rows.length - MOST_ROWS} more rows` : '';
    parts.push(`${title}\n${layOut(rows.slice(0, MOST_ROWS), summaries.get(title))}${more}`);
  }
  if (warnings.length > 0) {
    parts.push(['Warnings', ...warnings.flatMap(warningLines)].join('\n'));
  }
  const others = filled.map(([title]) => title).filter((title) => !summaries.has(title));
  if (others.length > 0) parts.push(wrap(`With --json or --out, also: ${others.join(', ')}.`, ''));
  return parts.join('\n\n');
}
