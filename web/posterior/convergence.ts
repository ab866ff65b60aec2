/** A plain verdict on the chains, with the trace plots behind it and the draws to download. */

import { line } from '@observablehq/plot';
import type { ResultOf, Row, RowOf } from 'annuli';
import { html, type TemplateResult } from 'lit';
import { downloadRows } from '../export/download.ts';
import { counted, listed } from '../format.ts';
import { checkField } from '../frame/fields.ts';
import type { Blocks, FigureBlock, View } from '../method.ts';
import { series } from '../plots/colours.ts';
import { numbersIn } from '../rows.ts';
import { columnOf } from './densities.ts';
import type { Bayesian } from './sampler.ts';

const ENOUGH_DRAWS = 400;
const MOST_TRACED_DRAWS = 250;
const MOST_TRACES = 12;

type Chains = RowOf<Bayesian, 'convergence'>;
type Draw = RowOf<Bayesian, 'draws'>;
type Estimate = RowOf<Bayesian, 'estimates'>;

export interface Traced {
  /** Picks one posterior's rows, where the result has several. */
  keep?(row: Row): boolean;
  /** Names the posterior of a row of `convergence`: "model IV". */
  subject?(row: Row): string;
  controls?: TemplateResult;
}

export function verdict({ tables: { convergence } }: ResultOf<Bayesian>, subject?: Traced['subject']): string {
  const among = (rows: Chains[]): string => (subject ? ` for ${listed(rows.map(subject))}` : '');
  const failed = convergence.filter((row) => !row.converged);
  if (failed.length > 0) {
    return `The sampler did not converge${among(failed)}, so do not rely on those estimates yet. The warnings above say what to try.`;
  }
  // Draws whose effective number cannot be computed are not known to be enough.
  const worth = ({ ess, essTail }: Chains): number | null =>
    ess === null || essTail === null ? null : Math.floor(Math.min(ess, essTail));
  const thin = convergence.filter((row) => {
    const draws = worth(row);
    return draws === null || draws < ENOUGH_DRAWS;
  });
  if (thin.length > 0)
    return `The chains agree, but the draws are too few${among(thin)} to settle the intervals. Ask for more draws.`;
  const agreement = convergence[0].chains === 1 ? 'both halves of the one chain agree' : 'the chains agree';
  const least = counted(Math.min(...numbersIn(convergence.map(worth))), 'independent draw');
  return `The sampler converged: ${agreement}, no draw diverged, and every estimate rests on the equal of at least ${least}.`;
}

function traceFigure({ result }: View<Bayesian>, { keep = () => true, controls }: Traced): FigureBlock<Bayesian> {
  const rows = result.tables.draws.filter(keep);
  const worstFirst = (a: Estimate, b: Estimate): number => (b.rhat ?? Infinity) - (a.rhat ?? Infinity);
  const sampled = result.tables.estimates.filter((row) => keep(row) && columnOf(row) in rows[0]);
  const traced = sampled.length > MOST_TRACES ? sampled.sort(worstFirst).slice(0, MOST_TRACES) : sampled;
  const every = Math.ceil(result.spec.draws / MOST_TRACED_DRAWS);
  const shown = rows.filter((row) => row.draw % every === 0);
  const stroke = (row: Draw): string => series(row.chain - 1);
  return {
    kind: 'figure',
    title: 'Traces',
    summary: [
      'Each colour is a chain. They should overlap in a level, fuzzy band, with no drift and no flat stretches.',
      every > 1 ? `One draw in ${every} is shown.` : '',
      traced.length < sampled.length ? `These are the ${MOST_TRACES} parameters with the highest R-hat.` : '',
    ]
      .join(' ')
      .trim(),
    rows,
    source: 'draws',
    controls,
    across: 2,
    panels: () =>
      traced.map((row) => ({
        title: columnOf(row),
        height: 160,
        marginRight: 24,
        x: { label: 'Draw' },
        y: { label: null },
        marks: [line(shown, { x: 'draw', y: columnOf(row), z: 'chain', stroke, strokeWidth: 0.7, strokeOpacity: 0.8 })],
      })),
  };
}

export function convergenceBlocks(view: View<Bayesian>, traced: Traced = {}): Blocks<Bayesian> {
  const { result, choices, choose } = view;
  const isOpen = Boolean(choices.traces ?? !result.converged);
  const toggle = checkField({
    id: 'show-traces',
    label: 'Show the trace plots',
    value: isOpen,
    onChange: (on) => choose('traces', on),
  });
  return [
    { kind: 'heading', text: 'Convergence' },
    { kind: 'sentence', text: verdict(result, traced.subject) },
    {
      kind: 'table',
      title: 'Chains',
      note: 'The worst value among the parameters.',
      // R-hat needs a third decimal to be read against 1.01.
      rows: result.tables.convergence.map((row) => ({
        ...row,
        rhat: typeof row.rhat === 'number' ? row.rhat.toFixed(3) : null,
      })),
      source: 'convergence',
      columns: ['model', 'converged', 'chains', 'draws', 'rhat', 'ess', 'essTail', 'divergences'],
      controls: html`${toggle}<button @click=${() => downloadRows('draws', result.tables.draws)}>Download the draws</button>`,
    },
    isOpen && traceFigure(view, traced),
  ];
}
