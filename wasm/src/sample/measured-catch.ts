/** The first phase of a DATRAS exchange file: its aged fish (CA), and the catch at length (HL). */
import { Refusal } from '../refusal.ts';
import { type Column, numberAt, remembered } from '../table/column.ts';
import { labelledColumn } from '../table/column-builder.ts';
import { allRows, combinations } from '../table/combinations.ts';
import { datrasColumn, speciesColumns } from '../table/datras.ts';
import { groupsOf } from '../table/labels.ts';
import { speciesName } from '../table/species-names.ts';
import type { Catches, Table } from '../table/table.ts';
import { quoted } from '../table/wording.ts';
import { catchColumn, catchWarning, raise, skipGaps } from './catch-records.ts';
import type { Condition } from './conditions.ts';
import { AGED_ONLY, columnsOf, type FirstPhase, MEASURED_ONLY, type PhaseRows } from './design.ts';
import { ageParts, candidates, type PhaseRequest, phaseRows } from './measured.ts';
import { type Selection, skipDatrasRows } from './selection.ts';

/** The species of the aged fish and of the HL rows, with one entry for a species under any of its codes. */
const speciesOf = remembered((table: Table): Column[] | undefined => {
  const catches = table.catches as Catches;
  const shared = speciesColumns(table).filter((column) => catchColumn(catches, column));
  if (shared.length === 0) return undefined;
  const { parts, codes } = combinations([
    { columns: shared, rows: allRows(table.rows) },
    { columns: shared.map((column) => catchColumn(catches, column) as Column), rows: allRows(catches.lengths.rows) },
  ]);
  // The columns are in order of how well they join a species' codes. A gap in one is filled from a row with the same code.
  const fullest = (own: string[]) =>
    own[0] ? own : (parts.find((other) => other[0] && own.some((code, part) => code && code === other[part])) ?? own);
  const names = parts.map((own) => speciesName(fullest(own).find(Boolean) ?? '?'));
  return codes.map((some) => labelledColumn(shared[0].name, names, some));
});

const ownEntries = remembered(({ kinds }) => Int32Array.from(kinds.keys()));

/** Why the HL records cannot be set beside the aged fish, if they cannot. */
function obstacle({ table, used }: PhaseRequest): string | undefined {
  if (!table.catches) {
    return (
      '"subsample" needs the numbers caught at each length, which this DATRAS table lacks. Download the exchange ' +
      'file again with HH and HL ticked as well as CA, and with all its columns.'
    );
  }
  const { lengths, hauls } = table.catches;
  const length = datrasColumn(table, 'length');
  if (used.length !== length)
    return `"subsample" needs ${quoted(length?.name ?? '')} as the length, for the HL records have no other.`;
  if (length.unit !== 'mm' || datrasColumn(lengths, 'length')?.unit !== 'mm')
    return '"subsample" needs the length class and its LngtCode in both the CA and the HL records. Download them again.';
  if (!datrasColumn(lengths, 'measured') || !datrasColumn(hauls, 'dataType'))
    return '"subsample" needs HLNoAtLngt in the HL records and DataType in the HH records. Download them again.';
  if (!speciesOf(table) && speciesColumns(lengths).some((column) => groupsOf(column).labels.length > 1))
    return '"subsample" needs a species column that both the CA and the HL records have. Download them again.';
  return undefined;
}

export function measuredInCatch(
  request: PhaseRequest,
  conditions: Condition[],
  fitted: Selection,
): FirstPhase | undefined {
  const { table, used, design, excluded, isDeclared } = request;
  const problem = obstacle(request);
  if (problem && isDeclared) throw new Refusal(problem);
  if (problem || !table.catches) return undefined;
  const { catches } = table;
  const { lengths } = catches;
  const inDoubt = [datrasColumn(lengths, 'measured'), datrasColumn(lengths, 'subFactor')].find((one) => one?.doubt);
  if (inDoubt?.doubt && isDeclared) throw new Refusal(inDoubt.doubt.message, inDoubt.doubt.question);

  const inCatch = (columns: Column[], key: string): Column[] | undefined => {
    const found = columns.map((column) => catchColumn(catches, column));
    if (found.every((column) => column !== undefined)) return found;
    if (!isDeclared) return undefined;
    throw new Refusal(
      `"${key}" names ${quoted(columns[found.indexOf(undefined)].name)}, which the HL and HH records do not give for ` +
        'the fish that were only measured. With "subsample", choose a column that they have.',
    );
  };
  const cluster = inCatch(columnsOf(design.cluster), 'columns.cluster');
  const within = inCatch(columnsOf(design.within), 'subsample.within') ?? [];
  const [weight] = inCatch(used.samplingWeight ? [used.samplingWeight] : [], 'columns.samplingWeight') ?? [];

  const ofCatch = conditions.flatMap((condition) => {
    const column = catchColumn(catches, condition.column);
    return column ? { ...condition, column } : [];
  });
  const ofAged = conditions.filter(
    ({ column }) => catchColumn(catches, column) || speciesColumns(table).includes(column),
  );
  const species = speciesOf(table);
  const own = species ? fitted.entries(species[0]).entries : [];
  // As a condition, the usual single species is found without reading the records of the others.
  const alone = (side: number): Condition[] =>
    species && own.length === 1 ? [{ column: species[side], classesOf: ownEntries, wanted: own[0] }] : [];
  const aged = candidates(table, [...ofAged, ...alone(0)], excluded, table.misaligned);
  const caught = candidates(lengths, [...ofCatch, ...alone(1)], excluded);
  if (species) {
    const isOther = species[0].kinds.map((_, entry) => Number(!own.includes(entry)));
    aged.remove(species[0].codes, isOther, false);
    caught.remove(species[1].codes, isOther, false);
  }

  skipDatrasRows(table, aged);
  for (const { column, fault } of ageParts(request)) aged.skipEntries(column, fault);
  const agedRows = phaseRows(request, aged, AGED_ONLY);

  for (const { lines, reason } of lengths.misaligned ?? []) if (lines.length > 0) caught.skipLines(lines, reason);
  const raised = raise(catches, caught);
  for (const column of [...(cluster ?? []), ...within]) skipGaps(caught, column);
  if (weight) caught.skipRows((row) => !(numberAt(weight, row) > 0), `have no value for ${weight.name}`);
  const warnings = isDeclared ? catchWarning(caught, raised.unraised) : [];
  if (caught.rows.length === 0) {
    if (!isDeclared) return undefined;
    const none = '"subsample" needs the numbers caught at each length, but no usable HL record is of the fish chosen.';
    throw new Refusal([none, ...warnings.map(({ message }) => message)].join(' '));
  }
  const length = datrasColumn(lengths, 'length') as Column;
  const numbers = {
    length: caught.gather(length, length.numbers),
    count: Float64Array.from(caught.rows, raised.caught),
    phase: new Float64Array(caught.rows.length).fill(MEASURED_ONLY),
    samplingWeight: weight && caught.gather(weight, weight.numbers),
  };
  const caughtRows: PhaseRows = { selection: caught, numbers, cluster, strata: within };

  const [survey, year, quarter] = (['survey', 'year', 'quarter'] as const).map((meaning) =>
    [table, lengths].map((one) => datrasColumn(one, meaning)),
  );
  for (const [own, theirs] of [survey, species ?? [], year, quarter]) {
    if (!own || !theirs || agedRows.strata.includes(own)) continue;
    agedRows.strata.push(own);
    caughtRows.strata.push(theirs);
  }
  return { sources: [agedRows, caughtRows], skipped: [], warnings };
}
