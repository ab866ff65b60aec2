/** Rows that can be excluded, and the excluded rows, which can be restored. */
import type { MethodName } from 'annuli';
import { html } from 'lit';
import { number } from '../format.ts';
import type { Form } from '../frame/form.ts';
import type { Blocks, RowAction, TableBlock, View } from '../method.ts';
import { lineName, placeOf } from './lines.ts';

type Lines = { line: number }[];

/** From the present spec, which is ahead of the result if the user clicks quickly. */
function changeExcluded(form: Form, add: Lines, restore?: number): void {
  const lines = [...new Set([...(form.spec.exclude ?? []), ...add.map(({ line }) => line)])].filter(
    (line) => line !== restore,
  );
  form.set('exclude', lines.length > 0 ? lines.sort((a, b) => a - b) : undefined);
}

export const exclusions = (form: Form, rows: Lines): RowAction[] =>
  rows.map((row) => ({
    label: `Exclude line ${lineName(form.table, row.line)}`,
    run: () => changeExcluded(form, [row]),
  }));

export function excludedTable<M extends MethodName>({ result, form }: View): TableBlock<M> | false {
  const { exclude = [] } = result.spec;
  return (
    exclude.length > 0 && {
      kind: 'table',
      title: 'Excluded rows',
      rows: exclude.map((line) => placeOf(form.table, line)),
      source: [{ name: 'line', kind: 'index' }],
      actions: exclude.map((line) => ({
        label: `Restore line ${lineName(form.table, line)}`,
        run: () => changeExcluded(form, [], line),
      })),
    }
  );
}

export function outlierBlocks(view: View<'curve' | 'cohort'>): Blocks<'curve' | 'cohort'> {
  const { result, form } = view;
  const { outliers = [] } = result.tables;
  const total = result.statistics.outliers;
  return [
    outliers.length > 0 && {
      kind: 'table',
      title: 'Likely outliers',
      note: `${total > outliers.length ? `The worst ${outliers.length} of ${number(total)}. ` : ''}Check each against your records, and exclude it only if it is wrong.`,
      rows: outliers,
      source: 'outliers',
      actions: exclusions(form, outliers),
      controls:
        outliers.length > 1
          ? html`<button @click=${() => changeExcluded(form, outliers)}>Exclude all ${outliers.length}</button>`
          : undefined,
    },
    excludedTable(view),
  ];
}
