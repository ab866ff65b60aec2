/** A fit with `by`: one analysis for each subset, gathered into one result. docs/subsets.md describes it. */
import type { NotFitted } from '../engine/subsets.ts';
import { filledSpec } from '../filled-spec.ts';
import { describeMethod } from '../methods.ts';
import { Refusal } from '../refusal.ts';
import { bySeverity, type Finding, publicWarnings } from '../remedy.ts';
import { joinedLabels } from '../table/combinations.ts';
import { withOwnLines } from '../table/joined-lines.ts';
import { counted, quoted } from '../table/wording.ts';
import type { Result, Row, RunOptions, Spec } from '../types.ts';
import { type Fitted, isFitted, keptOf, type Outcome } from './outcome.ts';
import { subsetRows } from './rows.ts';
import { outlineOf, type Request, Sharing } from './sharing.ts';
import { leftOutWarnings, notFitted, subsetWarnings, varyingWarnings } from './warnings.ts';

/** A doubt that the user must settle stops the whole fit, and so does having nothing to show. */
function refuseFailures(outcomes: Outcome[], labels: string[]): void {
  const failures = outcomes.filter((outcome): outcome is NotFitted => !isFitted(outcome));
  const doubt = failures.find(({ question }) => question);
  if (doubt) throw new Refusal(doubt.reason, doubt.question);
  if (failures.length < outcomes.length) return;
  const fullest = failures.reduce((a, b) => (Number(b.census?.n ?? 0) > Number(a.census?.n ?? 0) ? b : a));
  const message = `None of the ${counted(outcomes.length, 'subset')} can be fitted. In ${quoted(labels[outcomes.indexOf(fullest)])}: ${fullest.reason}`;
  throw fullest.isFault ? new Error(message) : new Refusal(message);
}

/** The options that every subset filled in alike, and the keys of the others, which stay as the user gave them. */
function commonOptions(fits: Fitted[], given: Spec): { options: Spec; varying: string[] } {
  const different = new Map(fits.map(({ options }) => [JSON.stringify(options), options]));
  const all = [...different.values()];
  const keys = [...new Set(all.flatMap(Object.keys))];
  const varying = keys.filter((key) => new Set(all.map((options) => JSON.stringify(options[key]))).size > 1);
  const entries = keys.map((key) => [key, varying.includes(key) ? (given[key] ?? undefined) : all[0][key]]);
  return { options: Object.fromEntries(entries.filter(([, value]) => value !== undefined)), varying };
}

function joinedTables(parts: Record<string, Row[]>[]): Record<string, Row[]> {
  const tables: Record<string, Row[]> = {};
  for (const [name, rows] of parts.flatMap((part) => Object.entries(part))) {
    tables[name] ??= [];
    for (const row of rows) tables[name].push(row);
  }
  return tables;
}

export async function fitEach(request: Request, options: RunOptions): Promise<Result> {
  const { table, core, selection } = request;
  const { tables: declared } = await describeMethod(core.method);
  const outline = await outlineOf(request, options);
  const labels = joinedLabels(outline.levels.map((levels) => levels.map(({ label }) => label)));
  const outcomes = new Array<Outcome>(labels.length);
  await new Sharing(request, options, labels.length, (subset, outcome) => {
    outcomes[subset] = 'reason' in outcome ? outcome : keptOf(outcome, labels[subset], labels.length, declared);
  }).run();
  refuseFailures(outcomes, labels);

  const inOwnLines = (finding: Finding): Finding => ({ ...finding, message: withOwnLines(table, finding.message) });
  const subsets = outcomes.map((own, index) => ({
    by: labels[index],
    outcome: isFitted(own) ? own : { ...own, reason: withOwnLines(table, own.reason) },
    findings: (isFitted(own) ? own.warnings : [notFitted(own.reason)]).map(inOwnLines),
  }));
  const fits = outcomes.filter(isFitted);
  const { options: common, varying } = commonOptions(fits, JSON.parse(request.options));
  const columns = Object.assign({}, ...fits.map((fit) => fit.columns));
  const spec = { ...filledSpec(request, { columns, options: common }), by: outline.names };
  const rows = subsetRows(subsets, outline, varying, declared);
  const fullest = fits.reduce((a, b) => (Number(b.statistics.n) > Number(a.statistics.n) ? b : a));
  const ofWhole = [...outline.warnings.map(inOwnLines), ...varyingWarnings(varying, fullest), ...leftOutWarnings(fits)];
  const unplaced = outline.skipped.length > 0 ? [{ skipped: outline.skipped }] : [];
  return {
    format: 1,
    method: core.method,
    spec,
    converged: fits.every(({ converged }) => converged),
    units: { ...fits[0].units, ...selection.units },
    statistics: {
      n: fits.reduce((sum, { statistics }) => sum + Number(statistics.n), 0),
      subsets: rows.length,
      subsetsFitted: fits.length,
      subsetsSerious: rows.filter(({ severity }) => severity === 'serious').length,
      ...(outline.species !== undefined && { species: outline.species }),
    },
    tables: joinedTables([{ subsets: rows }, ...fits.map((fit) => fit.tables), ...unplaced]),
    warnings: [...publicWarnings(ofWhole, spec), ...subsetWarnings(subsets, rows, spec)].sort(bySeverity),
  };
}
