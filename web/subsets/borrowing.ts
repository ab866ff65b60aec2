/** The offer to fit all subsets of `curve` in one model, in which the thin ones borrow strength from the rest. */
import type { Result, Spec } from 'annuli';
import { html } from 'lit';
import { counted } from '../format.ts';
import { oneOrList } from '../frame/column-pickers.ts';
import type { Block } from '../method.ts';
import { hasDesign, namesIn, withKeysOf } from '../sampling/design.ts';
import type { Navigation } from './presentation.ts';

/** Fewer say too little of how stocks vary. */
const FEWEST_STOCKS = 3;
/** Real stocks' Linf and K are strongly correlated, but among fewer that estimate usually ends on its bound. */
const FEWEST_CORRELATED = 25;
/** The warnings that more fish would mend. */
const THIN = [
  'subset-not-fitted',
  'no-asymptote',
  'not-identifiable',
  'open-limit',
  'few-fish',
  'asymptote-extrapolated',
];

export function borrowing(
  { method, spec, statistics, warnings }: Result,
  navigation: Navigation,
): { block: Block; isUrgent: boolean } | undefined {
  const isPossible = method === 'curve' && navigation.offers('mixed') && Number(statistics.subsets) >= FEWEST_STOCKS;
  if (!isPossible || Number(statistics.species) > 1) return undefined;
  const thin = new Set(
    warnings.filter(({ code, severity }) => THIN.includes(code) && severity !== 'note').map(({ by }) => by),
  ).size;
  const { age, length, count } = spec.columns ?? {};
  const columns = { id: oneOrList(namesIn(spec.by)), age, length, ...(count !== undefined && { count }) };
  const correlated = Number(statistics.subsets) >= FEWEST_CORRELATED;
  const stocks = { method: 'mixed', subjects: 'stocks', columns, ...(correlated && { correlated }) } as Spec;
  const next = withKeysOf(stocks, spec, ['filter', 'exclude', 'units', 'level']);
  const isPlain = !hasDesign(spec) && !spec.columns?.group && !spec.columns?.sd;
  const content = html`<h3>Borrow strength</h3>
    <p class="offer">
      ${thin > 0 ? `${counted(thin, 'subset has', 'subsets have')} too few fish or ages for a sound curve.` : ''}
      If these are stocks of one species, one model of them all draws each uncertain curve towards the common one.
      ${isPlain ? '' : 'It leaves out the groups, any standard deviations, and how the fish were sampled.'}
    </p>
    <button @click=${() => navigation.leave(next, 'All subsets in one model')}>Fit them together</button>`;
  return { block: { kind: 'custom', content }, isUrgent: thin > 0 };
}
