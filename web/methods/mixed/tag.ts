/** One tagged fish: its lengths, its curve and its predicted future. */

import { dot, line } from '@observablehq/plot';
import { fit, type ResultOf } from 'annuli';
import { html, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { axis, counted, interval, level, number, withUnit } from '../../format.ts';
import { textField } from '../../frame/fields.ts';
import type { FigureBlock, RowAction, View } from '../../method.ts';
import { INK, MUTED } from '../../plots/colours.ts';
import { band, CONFIDENCE_OPACITY, curveLine, PREDICTION_OPACITY } from '../../plots/marks.ts';
import { rowsWhere } from '../../rows.ts';
import { groupsOf, rangeOf, rowsOf } from './groups.ts';
import { specForTag } from './specs.ts';

/** A result that holds the tag's curve, or else what to tell the user. */
type Found = ResultOf<'mixed'> | string;

interface Search {
  tag: string;
  found: Found;
  controller: AbortController;
}

const searches = new WeakMap<ResultOf<'mixed'>, Search>();

const hasCurve = (result: ResultOf<'mixed'>, tag: string): boolean =>
  result.tables.tagCurves?.some(({ id }) => id === tag) ?? false;

const judged = (refit: ResultOf<'mixed'>, tag: string): Found =>
  hasCurve(refit, tag) ? refit : `No fitted fish has the tag “${tag}”. Check the spelling, and any filter.`;

/** The core fits the one reported model again for the tag, without the ranking or the validation. */
function lookUp({ result, form, choose }: View<'mixed'>, tag: string): Found {
  if (hasCurve(result, tag)) return result;
  const earlier = searches.get(result);
  if (earlier?.tag === tag) return earlier.found;
  earlier?.controller.abort();
  const search: Search = { tag, found: `Looking for tag “${tag}”…`, controller: new AbortController() };
  searches.set(result, search);
  const { signal } = search.controller;
  const show = (found: Found): void => {
    search.found = found;
    if (!signal.aborted) choose('tagFound', found);
  };
  if (form.table) {
    fit(form.table, specForTag(result, tag), { signal, workers: 1 }).then(
      ({ statistics, tables }) => show(judged({ ...result, statistics, tables }, tag)),
      (error) => show(error.message),
    );
  }
  return search.found;
}

function drawn(
  result: ResultOf<'mixed'>,
  tag: string,
): Pick<FigureBlock<'mixed'>, 'summary' | 'rows' | 'legend' | 'panels'> {
  const curve = rowsWhere(result.tables.tagCurves, 'id', tag);
  const lengths = rowsWhere(result.tables.lengths, 'id', tag);
  const fish = result.tables.fish.find(({ id }) => id === tag);
  const [{ group }] = curve;
  const colour = groupsOf(result).colourOf(group);
  const past = curve.filter(({ future }) => !future);
  const future = curve.slice(past.length - 1);
  const last = curve[curve.length - 1];
  const marks = [
    band(future, 'age', ['measuredLower', 'measuredUpper'], colour, PREDICTION_OPACITY),
    band(curve, 'age', ['lower', 'upper'], colour, CONFIDENCE_OPACITY - 0.08),
    line(rowsOf(result.tables.bands, group), { x: 'age', y: 'length', stroke: MUTED, strokeWidth: 1, clip: true }),
    curveLine(past, 'age', 'length', colour),
    line(future, { x: 'age', y: 'length', stroke: colour, strokeWidth: 2, strokeDasharray: '5 3' }),
    dot(lengths, { x: 'age', y: 'length', r: 3.5, fill: INK }),
  ];
  const lengthRange = rangeOf([...curve, ...lengths], 'length', 'measuredLower', 'measuredUpper');
  return {
    summary: `Tag ${tag}${group === undefined ? '' : ` (${group})`} was measured ${lengths.length === 1 ? 'once' : counted(lengths.length, 'time')}. Its own Linf is ${withUnit(result, 'length', fish?.Linf)} and its K ${number(fish?.K)}. At age ${number(last.age)} it is predicted to be ${withUnit(result, 'length', last.length)} (${interval(last)}).`,
    rows: curve,
    legend: [
      { label: 'Measured', colour: INK, mark: 'dot' },
      { label: 'Its curve', colour, mark: 'line' },
      { label: 'Its future', colour, mark: 'dashed' },
      { label: `${level(result)} interval`, colour, mark: 'band', opacity: CONFIDENCE_OPACITY },
      { label: 'With measuring error', colour, mark: 'band', opacity: PREDICTION_OPACITY + 0.03 },
      { label: 'Typical fish', colour: MUTED, mark: 'line', opacity: 0.7 },
    ],
    panels: (width) => [
      {
        height: Math.min(360, Math.max(260, 0.5 * width)),
        x: { label: axis(result, 'age'), domain: rangeOf(curve, 'age') },
        y: { label: axis(result, 'length'), domain: lengthRange },
        marks,
      },
    ],
  };
}

/** The fish that the user has chosen, what is known of it, and a field to choose another. */
export function chosenTag(
  view: View<'mixed'>,
  id: string,
  label: string,
): { tag: string; found: Found; field: TemplateResult } {
  const { result, choices, choose } = view;
  const example = result.tables.tagCurves?.[0].id ?? result.tables.fish[0]?.id ?? '';
  const typed = String(choices.tag ?? '');
  const tag = typed.trim() || example;
  const field = textField({ id, label, placeholder: example, value: typed, onChange: (text) => choose('tag', text) });
  return { tag, found: lookUp(view, tag), field };
}

export function tagFigure(view: View<'mixed'>): FigureBlock<'mixed'> {
  const { choices } = view;
  const { tag, found, field } = chosenTag(view, 'find-tag', 'Find a tag');
  const reveal = (element?: Element): void => {
    const request = choices.reveal as { isPending: boolean } | undefined;
    if (!element || !request?.isPending) return;
    request.isPending = false;
    element.querySelector('input')?.focus({ preventScroll: true });
    element.scrollIntoView({ block: 'start' });
  };
  return {
    kind: 'figure',
    title: 'One fish and its future',
    source: 'tagCurves',
    controls: html`<div ${ref(reveal)}>${field}</div>`,
    ...(typeof found === 'string' ? { summary: found, rows: [], panels: () => [] } : drawn(found, tag)),
  };
}

/** A button in each row of a table of fish, which brings that fish into the figure. */
export const tagActions = ({ choose }: View<'mixed'>, rows: { id: string }[]): RowAction[] =>
  rows.map(({ id }) => ({
    label: `Show ${id}`,
    run: () => {
      choose('tag', id);
      choose('reveal', { isPending: true });
    },
  }));
