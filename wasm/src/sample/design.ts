/** The columns that say how the fish were sampled, and the roles that they give the sample and the measured fish. */
import type { Measured, SampleColumn, SkippedRows } from '../engine/sample.ts';
import type { Finding } from '../remedy.ts';
import { combinations, joinedLabel } from '../table/combinations.ts';
import { headerScore } from '../table/headers.ts';
import type { Column, Table } from '../table/table.ts';
import { requireColumn } from './request.ts';
import type { Selection } from './selection.ts';
import { categoryReader, numberReader } from './values.ts';

export interface Subsample {
  /** Columns, and roles, in whose values the subsampling was done apart. */
  within: string[];
  withinRoles: string[];
}

/** A column, and why rows with each of its entries cannot be used. */
export interface Part {
  column: Column;
  fault: (entry: number) => string | undefined;
  isTag?: boolean;
}

export interface Design {
  cluster: Part[];
  within: Part[];
}

export const MEASURED_ONLY = 1;
/** A DATRAS CA record, whose fish the HL records count too. */
export const AGED_ONLY = 2;
export const MEASURED_AND_AGED = 3;

/** Rows of one table that belong to the first phase. */
export interface PhaseRows {
  selection: Selection;
  /** For each selected row. */
  numbers: { length: Float64Array; count: Float64Array; phase: Float64Array; samplingWeight?: Float64Array };
  /** Absent where this table lacks one of the columns. */
  cluster?: Column[];
  strata: Column[];
}

export interface FirstPhase {
  /** The first is of the table itself, and includes every fitted row. */
  sources: PhaseRows[];
  skipped: SkippedRows[];
  warnings: Finding[];
}

export function designOf(
  table: Table,
  cluster: string[],
  subsample: Subsample | null | undefined,
  roles: Record<string, Column>,
): Design {
  const category = (column: Column, isTag = false): Part => ({
    column,
    isTag,
    fault: categoryReader(column, isTag).fault,
  });
  const distinct = (parts: Part[]) =>
    parts.filter(({ column }, index) => parts.findIndex((part) => part.column === column) === index);
  const clusters = cluster.map((name) => requireColumn(table, name, 'for cluster'));
  const byRole = (subsample?.withinRoles ?? [])
    .filter((role) => roles[role])
    .map((role) => ({ column: roles[role], fault: numberReader(roles[role], role).fault }));
  const byName = (subsample?.within ?? []).map((name) =>
    category(requireColumn(table, name, 'for "subsample.within"')),
  );
  return {
    cluster: distinct(clusters.map((one) => category(one, one === roles.id || headerScore(one.name, 'id') > 0))),
    within: distinct([...byRole, ...byName]),
  };
}

export const columnsOf = (parts: Part[]): Column[] => parts.map(({ column }) => column);

/** The cluster as a filled spec names it, if there is one. */
export function clusterEntry({ cluster }: Design): Record<string, string | string[]> {
  const names = cluster.map(({ column }) => column.name);
  return names.length === 0 ? {} : { cluster: names.length === 1 ? names[0] : names };
}

const joinedName = (columns: Column[]): string => columns.map(({ name }) => name).join(' / ');

function joined<T extends Float64Array | Uint32Array>(pieces: T[]): T {
  if (pieces.length === 1) return pieces[0];
  const whole = new (pieces[0].constructor as new (length: number) => T)(
    pieces.reduce((sum, { length }) => sum + length, 0),
  );
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** The roles `cluster` and `stratum` of the fitted rows, and the measured fish, with the same codes in both. */
export function designRoles(
  design: Design,
  fitted: Selection,
  used: Record<string, Column>,
  sources: PhaseRows[] = [],
): { roles: SampleColumn[]; measured?: Measured } {
  const roles: SampleColumn[] = [];
  const measured: SampleColumn[] = [];
  for (const key of ['length', 'count', 'phase', 'samplingWeight'] as const) {
    const pieces = sources.flatMap(({ numbers }) => numbers[key] ?? []);
    if (pieces.length > 0 && pieces.length === sources.length)
      measured.push({ key, name: used[key]?.name ?? key, values: joined(pieces), labels: [] });
  }
  const add = (key: string, columns: Column[], others: Column[][], isTag?: boolean[]): void => {
    const rest = others.map((columns, index) => ({ columns, rows: sources[index].selection.rows }));
    const { parts, codes } = combinations([{ columns, rows: fitted.rows }, ...rest], isTag);
    // A part that is the same throughout, such as the one species, only lengthens the name of a stratum.
    const isShown = columns.map((_, part) => key === 'cluster' || parts.some((one) => one[part] !== parts[0][part]));
    if (!isShown.includes(true)) return;
    const shown = <T>(all: T[]) => all.filter((_, part) => isShown[part]);
    const role = { key, name: joinedName(shown(columns)), labels: parts.map((one) => joinedLabel(shown(one))) };
    roles.push({ ...role, values: codes[0] });
    if (rest.length > 0) measured.push({ ...role, values: joined(codes.slice(1)) });
  };
  if (design.cluster.length > 0) {
    const others = sources.map(({ cluster }) => cluster);
    const isTag = design.cluster.map((part) => part.isTag === true);
    add('cluster', columnsOf(design.cluster), others.every((one) => one !== undefined) ? others : [], isTag);
  }
  if (sources.length === 0) return { roles };
  const strata = sources.map((source) => source.strata);
  add('stratum', strata[0], strata);
  return { roles, measured: { lines: joined(sources.map(({ selection }) => selection.lines())), roles: measured } };
}
