/** The table `outliers`, whose rows can be excluded, and the excluded rows, which can be restored. */
import type { Row } from 'annuli';
import { html } from 'lit';
import { number } from '../format.ts';
import type { Block, View } from '../method.ts';

export function outlierBlocks({ result, form }: View): (Block | false)[] {
  const { outliers = [] } = result.tables;
  const excluded = result.spec.exclude ?? [];
  // From the present spec, which is ahead of the result if the user clicks quickly.
  const change = (add: Row[], remove?: Row): void => {
    const lines = [...new Set([...(form.spec.exclude ?? []), ...add.map((row) => Number(row.line))])].filter(
      (line) => line !== remove?.line,
    );
    form.set('exclude', lines.length > 0 ? lines.sort((a, b) => a - b) : undefined);
  };
  const total = Number(result.statistics.outliers);
  return [
    outliers.length > 0 && {
      kind: 'table',
      title: 'Likely outliers',
      note: `${total > outliers.length ? `The worst ${outliers.length} of ${number(total)}. ` : ''}Check each against your records, and exclude it only if it is wrong.`,
      rows: outliers,
      action: { label: (row) => `Exclude line ${row.line}`, run: (row) => change([row]) },
      controls:
        outliers.length > 1
          ? html`<button @click=${() => change(outliers)}>Exclude all ${outliers.length}</button>`
          : undefined,
    },
    excluded.length > 0 && {
      kind: 'table',
      title: 'Excluded rows',
      rows: excluded.map((line) => ({ line })),
      action: { label: (row) => `Restore line ${row.line}`, run: (row) => change([], row) },
    },
  ];
}
