/** Puts the rows of one table below those of another. */
import type { Column } from './column.ts';
import { columnOf } from './column-builder.ts';
import { checkShape } from './options.ts';
import type { Table } from './table.ts';
import { freeName } from './wide/series.ts';
import { quoted } from './wording.ts';

/** A column of the joined table: its part in the first table, in the second, or in both. */
export type Parts = [Column, Column | undefined] | [undefined, Column];

/** Line 1000007 is line 7 of the second file. */
const LEAST_OFFSET = 1_000_000;

export const inFile = ({ name }: Table, message: string): string => `In ${quoted(name)}: ${message}`;

/** The entries of both, end to end, so that each keeps the value that its own file's decimal mark gave it. */
function appended(upper: Column, lower: Column): Omit<Column, 'name'> {
  const entries = upper.kinds.length;
  const codes = new Uint32Array(upper.codes.length + lower.codes.length);
  codes.set(upper.codes);
  // Entry 0 is the empty cell of every column.
  codes.set(
    Uint32Array.from(lower.codes, (code) => code && code + entries),
    upper.codes.length,
  );
  return {
    codes,
    text: upper.text + lower.text,
    bounds: Uint32Array.from([...upper.bounds.slice(0, -1), ...lower.bounds.map((bound) => bound + upper.text.length)]),
    kinds: Uint8Array.from([...upper.kinds, ...lower.kinds]),
    numbers: Float64Array.from([...upper.numbers, ...lower.numbers]),
  };
}

/** The columns are in the order of `parts`, which has those of the first table first. `roles` picks out some of them. */
export function joinTables(first: Table, second: Table, parts: Parts[], roles: Record<string, Parts>): Table {
  const rows = first.rows + second.rows;
  checkShape(rows, parts.length);
  const lastLine = Math.max(first.lines.at(-1) ?? 0, second.lines.at(-1) ?? 0);
  const offset = Math.max(LEAST_OFFSET, 10 ** String(lastLine).length);
  const moved = (lines: Uint32Array = new Uint32Array()) => lines.map((line) => line + offset);
  const [above, below] = [first, second].map((table) => columnOf('', { length: table.rows }));

  const columns: Column[] = [];
  for (const [upper, lower] of parts) {
    const { name, unit } = upper ?? lower;
    // An answer to the second file's question would be applied to the first, so that is only told.
    const doubt = upper?.doubt ?? (lower?.doubt && { message: inFile(second, lower.doubt.message) });
    const uncalculated = Uint32Array.from([...(upper?.uncalculated ?? []), ...moved(lower?.uncalculated)]);
    columns.push({
      name: columns.length < first.columns.length ? name : freeName({ ...first, columns }, name),
      ...appended(upper ?? above, lower ?? below),
      ...(unit && { unit }),
      ...(doubt && { doubt }),
      ...(uncalculated.length > 0 && { uncalculated }),
    });
  }
  const nameOf = (part: Parts) => columns[parts.indexOf(part)].name;
  return {
    ...first,
    rows,
    lines: Uint32Array.from([...first.lines, ...moved(second.lines)]),
    columns,
    warnings: [
      ...first.warnings,
      ...second.warnings.map(({ code, severity, message }) => ({ code, severity, message: inFile(second, message) })),
    ],
    misaligned: [
      ...(first.misaligned ?? []),
      ...(second.misaligned ?? []).map(({ reason, lines }) => ({ reason, lines: moved(lines) })),
    ],
    joined: {
      name: second.name,
      offset,
      roles: Object.fromEntries(Object.entries(roles).map(([role, part]) => [role, nameOf(part)])),
      onlyInFirst: parts.filter(([, lower]) => !lower).map(nameOf),
      onlyInSecond: parts.filter(([upper]) => !upper).map(nameOf),
    },
  };
}
