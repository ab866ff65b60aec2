/** The step from a table and a spec to the sample that enters the core. */
import type { Sample, SkippedRows } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { numberAt } from '../table/column.ts';
import { rowOfLine } from '../table/inspect.ts';
import type { Column, Table } from '../table/table.ts';
import { lineList, quoted } from '../table/wording.ts';
import type { Role, Warning } from '../types.ts';
import { asAges } from './candidates.ts';
import { formFor } from './columns.ts';
import { checkMeans } from './counts.ts';
import { columnsOf, designOf, designRoles, type Subsample } from './design.ts';
import { applyFilter } from './filter.ts';
import { lacksAge, measuredInTable } from './measured.ts';
import { measuredInCatch } from './measured-catch.ts';
import { checkLengthUnits } from './plausibility.ts';
import { firstReadings, readingsIn, takeReading, withAgeNamed } from './readings.ts';
import { followsFish } from './recognise.ts';
import { checkRepeats } from './repeats.ts';
import { checkedExclude, checkedFilter, checkedNames, requireColumn, requireRoles } from './request.ts';
import { checkPair } from './ring-rows.ts';
import { checkAgeUnit, checkSeasons } from './seasons.ts';
import { Selection, skipDatrasRows } from './selection.ts';
import { describeSkipped, mergedSkipped } from './skipped.ts';
import { checkSpecies, checkSpeciesCodes, groupBy } from './species.ts';
import { suspectsIn } from './suspects.ts';
import { type ColumnReader, categoryReader, dateReader, numberReader, predictorReader } from './values.ts';

export interface SampleRequest {
  roles: Role[];
  /** Further columns that the method wants, such as predictors. */
  extras: string[];
  /** Columns with one reader's ages each. */
  readings?: string[];
  subsample?: Subsample | null;
  /** Whether the method looks for a design that the spec does not declare. */
  notices?: boolean;
  /** These three come from the user's spec as they are, and are checked here. */
  columns?: unknown;
  filter?: unknown;
  exclude?: unknown;
}

export interface PreparedSample {
  sample: Sample;
  /** Role to column name. */
  columns: Record<string, string | string[]>;
  /** Role to unit, where the header gives one. */
  units: Record<string, string>;
  skipped: SkippedRows[];
  /** The rows that pass the filter. */
  rowsAsked: number;
  warnings: Finding[];
}

function roleReader(table: Table, role: Role, column: Column): ColumnReader {
  if (role.kind === 'category') return categoryReader(column, role.name === 'id');
  return role.kind === 'date' ? dateReader(table, column) : numberReader(column, role.name);
}

function excludeLines(table: Table, lines: number[], selection: Selection): Warning[] {
  if (lines.length === 0) return [];
  selection.skipLines(lines, 'were excluded by you');
  const tables = table.catches ? [table, table.catches.lengths] : [table];
  const isAbsent = (line: number) => tables.every((one) => rowOfLine(one, line) < 0);
  const absent = Float64Array.from(new Set(lines.filter(isAbsent))).sort();
  if (absent.length === 0) return [];
  const message = `The table has no row on ${lineList(absent)}, which "exclude" names. Check that the list is for this file.`;
  return [{ code: 'exclude-unmatched', severity: 'caution', message }];
}

function refuseUncalculated(table: Table, columns: Column[], selection: Selection): void {
  for (const { name, uncalculated } of columns.filter((column) => column.uncalculated)) {
    const isUncalculated = new Set(uncalculated);
    const lines = selection.rows.map((row) => table.lines[row]).filter((line) => isUncalculated.has(line));
    if (lines.length === 0) continue;
    throw new Refusal(
      `The column ${quoted(name)} holds formulas that were never calculated, so the file has no values for them: ` +
        `${lineList([...new Set(lines)])}. Open the workbook in a spreadsheet program, recalculate it, and save it again.`,
    );
  }
}

/** `chosen` are the columns that the spec uses. */
function checkSheets(table: Table, chosen: Column[], takesGroup: boolean): Finding[] {
  const column = table.columns.find(({ name }) => name === table.sheetColumn);
  if (!column || chosen.includes(column)) return [];
  const message =
    'The fish of all the stacked sheets are fitted as one stock. If the sheets are different species or waters, ' +
    `filter on the column ${quoted(column.name)}${takesGroup ? ' or use it as a group' : ''}.`;
  return [{ code: 'sheets-pooled', severity: 'caution', message, fix: takesGroup ? groupBy(column) : undefined }];
}

/** Rows that the filter leaves out are not counted as skipped. A skipped row is counted once, for its first fault. */
export function prepareSample(asRead: Table, request: SampleRequest): PreparedSample {
  const { named, cluster } = checkedNames(request.roles, request.columns);
  const readings = readingsIn(asRead, request.readings ?? []);
  const form = formFor(asRead, request.roles, withAgeNamed(asRead, readings, named));
  const { table } = form;
  const assignment = requireRoles(table, request.roles, form.named);
  // Readers' columns, such as r1 and r2, can look like the radii of rings.
  const ofForm = form.warnings.filter(({ code }) => code !== 'rings-unused' || readings.length === 0);
  const warnings = [...ofForm, ...assignment.warnings];
  const { id, ...others } = assignment.columns;
  const isTagged = followsFish(request.roles);
  const age = readings.length > 0 ? firstReadings(readings, others.age) : asAges(others.age);
  const used: Record<string, Column> = { ...(isTagged && { id }), ...others, age };
  const { length, count, sd, group } = used;
  const design = designOf(table, cluster, request.subsample, assignment.columns);
  const designParts = [...design.cluster, ...design.within];
  const isDeclared = Boolean(request.subsample);
  if (assignment.rings) warnings.push(...checkPair(assignment.rings, others.age, length));
  const predictors = [...new Set(request.extras)].map((key) => ({
    key,
    column: requireColumn(table, key, 'to predict by'),
  }));
  const filter = checkedFilter(table, request.filter);
  const filtered = filter.map(([column]) => column);
  const chosen = [...filtered, ...Object.values(used), ...predictors.map(({ column }) => column)];

  const selection = new Selection(table);
  // These go before the filter, whose column may hold another's value in such a row.
  for (const { lines, reason } of table.misaligned ?? []) selection.skipLines(lines, reason);
  refuseUncalculated(table, filtered, selection);
  warnings.push(...applyFilter(table, filter, selection), ...checkSpeciesCodes(table, filter));
  const rowsAsked = selection.rows.length;
  const excluded = checkedExclude(request.exclude);
  warnings.push(...excludeLines(asRead, excluded, selection));
  if (table.datras) skipDatrasRows(table, selection);
  refuseUncalculated(table, [...chosen, ...columnsOf([...readings, ...designParts])], selection);
  if (isDeclared && !table.datras) {
    selection.keep((row) => !lacksAge(age, age.codes[row]));
    if (selection.rows.length === 0 && rowsAsked > 0 && selection.skipped.length === 0)
      throw new Refusal(`No row is left to fit: none of the fish chosen has a value for ${age.name}.`);
  }
  for (const { column, fault } of readings) selection.skipEntries(column, fault);

  const roles = request.roles
    .filter(({ name }) => used[name])
    .map((role) => ({ key: role.name, column: used[role.name], reader: roleReader(table, role, used[role.name]) }));
  for (const { column, reader } of roles) selection.skipEntries(column, reader.fault);
  if (sd && count) {
    const lacksSd = (row: number) => numberAt(count, row) > 1 && !(numberAt(sd, row) >= 0);
    selection.skipRows(lacksSd, `have several fish but no value for ${sd.name}`);
  }
  const extras = predictors.map((extra) => ({ ...extra, reader: predictorReader(extra.column, selection, warnings) }));
  for (const { column, reader } of extras) selection.skipEntries(column, reader.fault);
  for (const { column, fault } of designParts) selection.skipEntries(column, fault);
  const { skipped } = selection;
  if (selection.rows.length === 0)
    throw new Refusal(['No row is left to fit.', ...skipped.map(describeSkipped)].join(' '));

  // A row that counts several fish has no one fish's id.
  const areSingleFish = !count?.numbers.some((value) => value > 1);
  const looksForRepeats = id && areSingleFish && !table.datras && !columnsOf(design.cluster).includes(id);
  const repeats = looksForRepeats ? checkRepeats(table, selection, { id, age, length, group }, isTagged) : [];
  warnings.push(...repeats);

  const take = ({ key, column, reader }: (typeof roles)[number]) => ({
    key,
    name: column.name,
    ...reader.take(selection, warnings),
  });
  const sample = { lines: selection.lines(), roles: roles.map(take), extras: extras.map(take) };
  const takes = (role: string) => request.roles.some(({ name }) => name === role);
  const takesGroup = takes('group') && !group;
  warnings.push(
    ...checkSpecies(table, selection, sample, chosen, takesGroup),
    ...checkSheets(table, chosen, takesGroup),
    ...checkLengthUnits(age, length, selection, sample.lines),
    ...checkMeans(table.columns, selection, used, takes('sd')),
    ...(used.year ? checkSeasons(table, selection, request.filter ?? {}) : []),
    ...(used.year || request.roles.some(({ name, oneOf }) => oneOf === 'time' && used[name]) ? checkAgeUnit(age) : []),
  );

  // The rows of a long form share their lines, so there a copy cannot be told by its line.
  const copies = table.lines === asRead.lines ? skipped.filter(({ isExplained }) => isExplained) : [];
  const omitted = [...excluded, ...copies.flatMap(({ lines }) => [...lines])];
  const phaseRequest = { table, used, readings, design, filter, omitted, isDeclared };
  const measure = () => (table.datras ? measuredInCatch(phaseRequest, selection) : measuredInTable(phaseRequest));
  const firstPhase = isDeclared || request.notices ? measure() : undefined;
  const { roles: ofDesign, measured } = designRoles(design, selection, used, firstPhase?.sources);
  const counts = sample.roles.find(({ key }) => key === 'count')?.values;
  const inUse = [...Object.values(used), ...[...predictors, ...readings].map(({ column }) => column)];
  const suspects = request.notices && cluster.length === 0 ? suspectsIn(table, selection, inUse, counts) : [];

  // An id that only confirms each row as another fish is no part of the fit.
  const shown = id && (repeats.length > 0 || form.named.id) ? { ...used, id } : used;
  const columns: PreparedSample['columns'] = Object.fromEntries(
    Object.entries(shown).map(([role, { name }]) => [role, name]),
  );
  const clusterNames = design.cluster.map(({ column }) => column.name);
  if (clusterNames.length > 0) columns.cluster = clusterNames.length === 1 ? clusterNames[0] : clusterNames;
  const units = Object.fromEntries(roles.flatMap(({ key, column }) => (column.unit ? [[key, column.unit]] : [])));
  return {
    sample: {
      lines: sample.lines,
      roles: [...sample.roles, ...ofDesign],
      extras: [...sample.extras, ...readings.map((reading) => takeReading(reading, selection))],
      ...(measured && { measured }),
      suspects,
    },
    columns,
    units,
    skipped: mergedSkipped([...skipped, ...(firstPhase?.skipped ?? [])]),
    rowsAsked,
    warnings: [...warnings, ...(firstPhase?.warnings ?? [])],
  };
}
