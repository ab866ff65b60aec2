/** One tagged fish: its lengths, its curve and its predicted future. */
import { dot, line } from '@observablehq/plot';
import { fit, type Result } from 'annuli';
import { html } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { axis, counted, interval, level, number, withUnit } from '../../format.ts';
import { textField } from '../../frame/fields.ts';
import type { FigureBlock, View } from '../../method.ts';
import { INK, MUTED } from '../../plots/colours.ts';
import { band, CONFIDENCE_OPACITY, curveLine, PREDICTION_OPACITY } from '../../plots/marks.ts';
import { groupsOf, rangeOf, rowsOf } from './groups.ts';
import { specForTag } from './specs.ts';

/** A result that holds the tag's curve, or else what to tell the user. */
type Found = Result | string;

interface Search {
  tag: string;
  found: Found;
  controller: AbortController;
}

/** A log-likelihood further than this from the result's belongs to another peak. */
const SAME_PEAK = 1;

const searches = new WeakMap<Result, Search>();

const hasCurve = (result: Result, tag: string): boolean =>
  result.tables.tagCurves?.some(({ id }) => id === tag) ?? false;

function judged(result: Result, refit: Result, tag: string): Found {
  if (!hasCurve(refit, tag)) return `No fitted fish has the tag “${tag}”. Check the spelling, and any filter.`;
  const isSame = Math.abs(Number(refit.statistics.logLik) - Number(result.statistics.logLik)) < SAME_PEAK;
  return isSame
    ? refit
    : 'Fitted alone, this model reaches another peak. Press “Use” in the ranking, and search again.';
}

/** The core fits the one reported model again for the tag, without the ranking or the validation. */
function lookUp({ result, form, choose }: View, tag: string): Found {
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
      (refit) => show(judged(result, refit, tag)),
      (error) => show(error.message),
    );
  }
  return search.found;
}

function drawn(result: Result, tag: string): Pick<FigureBlock, 'summary' | 'rows' | 'legend' | 'panels'> {
  const [curve, lengths] = [result.tables.tagCurves, result.tables.lengths].map((rows) =>
    rows.filter(({ id }) => id === tag),
  );
  const fish = result.tables.fish.find(({ id }) => id === tag) ?? {};
  const colour = groupsOf(result).colour(fish);
  const past = curve.filter(({ future }) => !future);
  const future = curve.slice(past.length - 1);
  const last = curve[curve.length - 1];
  const marks = [
    band(future, 'age', ['measuredLower', 'measuredUpper'], colour, PREDICTION_OPACITY),
    band(curve, 'age', ['lower', 'upper'], colour, CONFIDENCE_OPACITY - 0.08),
    line(rowsOf(result.tables.bands, fish.group), { x: 'age', y: 'length', stroke: MUTED, strokeWidth: 1, clip: true }),
    curveLine(past, 'age', 'length', colour),
    line(future, { x: 'age', y: 'length', stroke: colour, strokeWidth: 2, strokeDasharray: '5 3' }),
    dot(lengths, { x: 'age', y: 'length', r: 3.5, fill: INK }),
  ];
  const lengthRange = rangeOf([...curve, ...lengths], 'length', 'measuredLower', 'measuredUpper');
  return {
    summary: `Tag ${tag}${fish.group === undefined ? '' : ` (${fish.group})`} was measured ${lengths.length === 1 ? 'once' : counted(lengths.length, 'time')}. Its own Linf is ${withUnit(result, 'length', fish.Linf)} and its K ${number(fish.K)}. At age ${number(last.age)} it is predicted to be ${withUnit(result, 'length', last.length)} (${interval(last)}).`,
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

export function tagFigure(view: View): FigureBlock {
  const { result, choices, choose } = view;
  const example = String(result.tables.tagCurves?.[0].id ?? result.tables.fish[0]?.id ?? '');
  const typed = String(choices.tag ?? '');
  const tag = typed.trim() || example;
  const found = lookUp(view, tag);
  const field = textField({
    id: 'find-tag',
    label: 'Find a tag',
    placeholder: example,
    value: typed,
    onChange: (text) => choose('tag', text),
  });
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
    controls: html`<div ${ref(reveal)}>${field}</div>`,
    ...(typeof found === 'string' ? { summary: found, rows: [], panels: () => [] } : drawn(found, tag)),
  };
}

/** A button in each row of a table of fish, which brings that fish into the figure. */
export const showTag = ({ choose }: View) => ({
  label: ({ id }: Record<string, unknown>): string => `Show ${id}`,
  run: ({ id }: Record<string, unknown>): void => {
    choose('tag', String(id));
    choose('reveal', { isPending: true });
  },
});
