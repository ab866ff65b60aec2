/** The step from a table and a spec to the sample that enters the core. */
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { nameInSpec, numberAt } from '../table/column.ts';
import type { Column, Table } from '../table/table.ts';
import { askedRows, checkSheets, pickedColumns, refuseEmpty, refuseUncalculated, skipExcluded } from './asked-rows.ts';
import { asAges } from './candidates.ts';
import { formFor } from './columns.ts';
import { checkMeans } from './counts.ts';
import { clusterEntry, columnsOf, designOf, designRoles } from './design.ts';
import { checkedFilter } from './filter-rule.ts';
import { skipFaultyParts, withJoinedRoles } from './joined-roles.ts';
import { lacksAge, measuredInTable } from './measured.ts';
import { measuredInCatch } from './measured-catch.ts';
import { checkLengthUnits } from './plausibility.ts';
import { planTags } from './prepare-tags.ts';
import type { AskedRows, PreparedSample, SamplePlan, SampleRequest } from './prepared.ts';
import { firstReadings, readingsIn, takeReading, withAgeNamed } from './readings.ts';
import { followsFish, namesStocks } from './recognise.ts';
import { checkRepeats } from './repeats.ts';
import { checkedNames, requireColumn, requireRoles } from './request.ts';
import { checkPair } from './ring-rows.ts';
import { checkAgeUnit, checkSeasons } from './seasons.ts';
import type { Selection } from './selection.ts';
import { checkSizeLimits } from './size-limits.ts';
import { mergedSkipped } from './skipped.ts';
import { checkSpecies, checkSpeciesGroups } from './species.ts';
import { checkStockFish } from './stocks.ts';
import { suspectsIn } from './suspects.ts';
import { predictorReader, roleReader } from './values.ts';

/** Finds the columns, on the whole table, and the rows that pass the filter. */
function sourceOf(asRead: Table, request: SampleRequest) {
  const { named, lists, cluster } = checkedNames(request.roles, request.columns);
  const ofStocks = namesStocks(request.roles);
  if (ofStocks) named.id ??= null;
  const readings = readingsIn(asRead, request.readings ?? []);
  const form = formFor(asRead, request.roles, withAgeNamed(asRead, readings, named));
  const { table, named: settled } = withJoinedRoles(form.table, form.named, lists);
  const assignment = requireRoles(table, request.roles, settled);
  // Readers' columns, such as r1 and r2, can look like the radii of rings.
  const ofForm = form.warnings.filter(({ code }) => code !== 'rings-unused' || readings.length === 0);
  const warnings = [...ofForm, ...assignment.warnings];
  const { id, ...others } = assignment.columns;
  const isTagged = followsFish(request.roles);
  const age = readings.length > 0 ? firstReadings(readings, others.age) : asAges(others.age);
  const used: Record<string, Column> = { ...((isTagged || ofStocks) && id && { id }), ...others, age };
  const design = designOf(table, cluster, request.subsample, assignment.columns);
  if (assignment.rings) warnings.push(...checkPair(assignment.rings, others.age, used.length));
  const predictors = [...new Set(request.extras)].map((key) => ({
    key,
    column: requireColumn(table, key, 'to predict by'),
  }));
  const filter = checkedFilter(table, request.filter);
  const inUse = [...Object.values(used), ...(used.group?.parts ?? []), ...predictors.map(({ column }) => column)];
  const chosen = [...pickedColumns(table, filter, request), ...inUse];
  const { asked, excluded } = askedRows(asRead, table, filter, request.exclude, warnings);
  warnings.push(...checkSizeLimits(table, filter, used, request));

  const roles = request.roles
    .filter(({ name }) => used[name])
    .map((role) => ({
      key: role.name,
      column: used[role.name],
      reader: roleReader(table, role, used[role.name]),
      unit: role.kind === 'number' ? (request.units?.[role.name] ?? used[role.name].unit) : undefined,
    }));
  // A row that counts several fish has no one fish's id.
  const areSingleFish = !used.count?.numbers.some((value) => value > 1);
  return {
    ...{ request, table, asked, excluded, warnings, used, id, roles, predictors, readings, design, inUse, chosen },
    isTagged,
    isDeclared: Boolean(request.subsample),
    namesId: Boolean(settled.id),
    fishId: ofStocks && areSingleFish ? assignment.fishId : undefined,
    looksForRepeats: id && !ofStocks && areSingleFish && !table.datras && !columnsOf(design.cluster).includes(id),
    // The rows of a long form share their lines.
    hasOwnLines: table.lines === asRead.lines,
  };
}

type Source = ReturnType<typeof sourceOf>;

/** Skips each unusable row once, for its first fault. Gives the predictors, whose kind depends on the rows. */
function skipUnusable(source: Source, selection: Selection, warnings: Finding[]) {
  const { table, readings, design } = source;
  const { age, count, sd } = source.used;
  const designParts = [...design.cluster, ...design.within];
  skipExcluded(table, selection, source.excluded);
  refuseUncalculated(table, [...source.chosen, ...columnsOf([...readings, ...designParts])], selection);
  if (source.isDeclared && !table.datras && selection.rows.length > 0) {
    selection.keep((row) => !lacksAge(age, age.codes[row]));
    if (selection.rows.length === 0 && selection.skipped.length === 0)
      throw new Refusal(`No row is left to fit: none of the fish chosen has a value for ${age.name}.`);
  }
  for (const { column, fault } of readings) selection.skipEntries(column, fault);
  for (const { key, column, reader } of source.roles) {
    skipFaultyParts(selection, key, column);
    selection.skipEntries(column, reader.fault);
  }
  if (sd && count) {
    const lacksSd = (row: number) => numberAt(count, row) > 1 && !(numberAt(sd, row) >= 0);
    selection.skipRows(lacksSd, `have several fish but no value for ${sd.name}`);
  }
  const extras = source.predictors.map((one) => ({ ...one, reader: predictorReader(one.column, selection, warnings) }));
  for (const { column, reader } of extras) selection.skipEntries(column, reader.fault);
  for (const { column, fault } of designParts) selection.skipEntries(column, fault);
  refuseEmpty(selection);
  return extras;
}

function takeSample(source: Source, { selection, conditions }: AskedRows): PreparedSample {
  const { request, table, used, id, roles, readings, design, chosen, isDeclared } = source;
  const { age, length, group } = used;
  const rowsAsked = selection.rows.length;
  const warnings: Finding[] = [];
  const extras = skipUnusable(source, selection, warnings);
  const { skipped } = selection;
  const repeats = source.looksForRepeats
    ? checkRepeats(table, selection, { id, age, length, group }, source.isTagged)
    : [];
  warnings.push(...repeats);
  warnings.push(...checkStockFish(table, selection, source.fishId, used));

  const take = ({ key, column, reader }: (typeof extras)[number]) => ({
    key,
    name: column.name,
    ...reader.take(selection, warnings),
  });
  const sample = {
    lines: selection.lines(),
    roles: roles.map((role) => ({ ...take(role), unit: role.unit })),
    extras: extras.map(take),
  };
  const takes = (role: string) => request.roles.some(({ name }) => name === role);
  const takesGroup = takes('group') && !group;
  warnings.push(
    ...checkSpecies(table, selection, sample, chosen, request, takesGroup),
    ...checkSpeciesGroups(table, selection, group),
    ...checkSheets(table, selection, chosen, request, takesGroup),
    ...checkLengthUnits(age, length, selection, sample.lines),
    ...checkMeans(table.columns, selection, used, takes('sd')),
    ...(used.year ? checkSeasons(table, selection, request.filter ?? {}) : []),
    ...(used.year || request.roles.some(({ name, oneOf }) => oneOf === 'time' && used[name]) ? checkAgeUnit(age) : []),
  );

  const copies = skipped.flatMap(({ isExplained, lines }) => (isExplained && source.hasOwnLines ? [...lines] : []));
  const measure = () =>
    table.datras ? measuredInCatch(source, conditions, selection) : measuredInTable(source, conditions, copies);
  const firstPhase = isDeclared || request.notices ? measure() : undefined;
  const { roles: ofDesign, measured } = designRoles(design, selection, used, firstPhase?.sources);
  const counts = sample.roles.find(({ key }) => key === 'count')?.values;
  const looksForClusters = request.notices && design.cluster.length === 0;
  const suspects = looksForClusters
    ? suspectsIn(table, selection, [...source.inUse, ...columnsOf(readings)], counts)
    : [];

  // An id that only confirms each row as another fish is no part of the fit.
  const shown = id && (repeats.length > 0 || source.namesId) ? { ...used, id } : used;
  return {
    sample: {
      lines: sample.lines,
      roles: [...sample.roles, ...ofDesign],
      extras: [...sample.extras, ...readings.map((reading) => takeReading(reading, selection))],
      ...(measured && { measured }),
      suspects,
    },
    columns: {
      ...Object.fromEntries(Object.entries(shown).map(([role, column]) => [role, nameInSpec(column)])),
      ...clusterEntry(design),
    },
    units: Object.fromEntries(roles.flatMap(({ key, column }) => (column.unit ? [[key, column.unit]] : []))),
    skipped: mergedSkipped([...skipped, ...(firstPhase?.skipped ?? [])]),
    rowsAsked,
    warnings: [...warnings, ...(firstPhase?.warnings ?? [])],
  };
}

export function planSample(asRead: Table, request: SampleRequest): SamplePlan {
  if (request.gaps) return planTags(asRead, request);
  const source = sourceOf(asRead, request);
  const { table, asked, warnings, isDeclared, used } = source;
  const isUnaged = isDeclared && !table.datras ? (row: number) => lacksAge(used.age, used.age.codes[row]) : undefined;
  return { table, asked, warnings, isUnaged, take: (rows) => takeSample(source, rows) };
}

/** Rows that the filter leaves out are not counted as skipped. */
export function prepareSample(asRead: Table, request: SampleRequest): PreparedSample {
  const { asked, warnings, take } = planSample(asRead, request);
  const prepared = take(asked);
  return { ...prepared, warnings: [...warnings, ...prepared.warnings] };
}
