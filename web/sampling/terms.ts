import type { Terms } from '../method.ts';

export const SAMPLING_TERMS: Terms = {
  clusters: { label: 'Clusters', help: 'The hauls or sets that the fish came from.' },
  measured: { label: 'Measured', help: 'The fish to which the aged ones were raised.' },
  designEffect: {
    label: 'Design effect',
    help: 'The variance over that from as many fish drawn at random: at 4, the fish are worth a quarter of their number.',
  },
  effectiveParameters: { label: 'Effective parameters', help: 'What the parameters count for under the design.' },
};
