/** The code that a plain fit does not need. Each part is downloaded with the first result that uses it. */
import type { ResultOf } from 'annuli';
import { hasDesign } from '../../sampling/design.ts';

type Result = ResultOf<'curve'>;

const PARTS = {
  assessment: { isUsed: ({ spec }: Result) => spec.assessment, load: () => import('./assessment.ts') },
  cloud: { isUsed: ({ tables }: Result) => tables.bootstrap, load: () => import('./cloud.ts') },
  comparisons: {
    isUsed: ({ tables }: Result) => tables.groupEstimates ?? tables.curves,
    load: () => import('./comparisons.ts'),
  },
  phases: {
    isUsed: ({ spec }: Result) => spec.curve === 'cessation' || spec.curve === 'lester',
    load: () => import('./phases.ts'),
  },
  sampling: { isUsed: ({ spec }: Result) => hasDesign(spec), load: () => import('./sampling-blocks.ts') },
  weights: { isUsed: ({ tables }: Result) => tables.lengthWeight, load: () => import('./weights.ts') },
};

type Parts = { [Name in keyof typeof PARTS]?: Awaited<ReturnType<(typeof PARTS)[Name]['load']>> };

const loaded = new Map<string, unknown>();
const usedBy = (result: Result) => Object.entries(PARTS).filter(([, { isUsed }]) => isUsed(result));

export const loadParts = (result: Result): Promise<unknown> =>
  Promise.all(usedBy(result).map(async ([name, { load }]) => loaded.set(name, await load())));

/** Those that this result uses. */
export function partsOf(result: Result): Parts {
  const names = usedBy(result).map(([name]) => name);
  if (!names.every((name) => loaded.has(name))) throw new Error('A result was shown before its code was loaded.');
  return Object.fromEntries(names.map((name) => [name, loaded.get(name)]));
}
