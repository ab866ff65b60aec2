/** The step from a table and a spec to the sample that enters the core. */
import { Refusal } from '../refusal.ts';
import { numberAt } from '../table/column.ts';
import type { Column, Table } from '../table/table.ts';
import { askedRows, checkSheets, refuseEmpty, refuseUncalculated } from './asked-rows.ts';
import { asAges } from './candidates.ts';
import { formFor } from './columns.ts';
import { checkMeans } from './counts.ts';
import { clusterEntry, columnsOf, designOf, designRoles } from './design.ts';
import { lacksAge, measuredInTable } from './measured.ts';
import { measuredInCatch } from './measured-catch.ts';
import { checkLengthUnits } from './plausibility.ts';
import { prepareTags } from './prepare-tags.ts';
import type { PreparedSample, SampleRequest } from './prepared.ts';
import { firstReadings, readingsIn, takeReading, withAgeNamed } from './readings.ts';
import { followsFish, namesStocks } from './recognise.ts';
import { checkRepeats } from './repeats.ts';
import { checkedFilter, checkedNames, requireColumn, requireRoles } from './request.ts';
import { checkPair } from './ring-rows.ts';
import { checkAgeUnit, checkSeasons } from './seasons.ts';
import { mergedSkipped } from './skipped.ts';
import { checkSpecies } from './species.ts';
import { checkStockFish } from './stocks.ts';
import { suspectsIn } from './suspects.ts';
import { predictorReader, roleReader } from './values.ts';

/** Rows that the filter leaves out are not counted as skipped. A skipped row is counted once, for its first fault. */
export function prepareSample(asRead: Table, request: SampleRequest): PreparedSample {
  if (request.gaps) return prepareTags(asRead, request);
  const { named, cluster } = checkedNames(request.roles, request.columns);
  const ofStocks = namesStocks(request.roles);
  if (ofStocks) named.id ??= null;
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
  const used: Record<string, Column> = { ...((isTagged || ofStocks) && id && { id }), ...others, age };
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

  const { selection, rowsAsked, excluded } = askedRows(asRead, table, filter, request.exclude, warnings);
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
  refuseEmpty(selection);

  // A row that counts several fish has no one fish's id.
  const areSingleFish = !count?.numbers.some((value) => value > 1);
  const looksForRepeats = id && !ofStocks && areSingleFish && !table.datras && !columnsOf(design.cluster).includes(id);
  const repeats = looksForRepeats ? checkRepeats(table, selection, { id, age, length, group }, isTagged) : [];
  warnings.push(...repeats);
  if (ofStocks && areSingleFish) warnings.push(...checkStockFish(table, selection, assignment.fishId, used));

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
  const columns = {
    ...Object.fromEntries(Object.entries(shown).map(([role, { name }]) => [role, name])),
    ...clusterEntry(design),
  };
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
