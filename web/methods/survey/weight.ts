/** The length-weight relation of yield per recruit: typed, or fitted to a column of weights. */

import { columnNames, type ResultOf, type Spec } from 'annuli';
import { html, type TemplateResult } from 'lit';
import { counted, level, number, rounded, unit } from '../../format.ts';
import type { Draft } from '../../frame/draft.ts';
import { selectField } from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import type { ColumnFormat, TableBlock, View } from '../../method.ts';

const NUMBERS = ['fitted', 'from', 'to'];

const fitted = ({ tables }: ResultOf<'survey'>, name: string): number | undefined =>
  tables.lengthWeight?.find((row) => row.name === name)?.estimate ?? undefined;

const usesFitted = (result: ResultOf<'survey'>): boolean =>
  result.spec.yield !== undefined && result.spec.yield?.b === fitted(result, 'b');

/** A column of weights stands for both numbers, and never for one alone. */
export function missingOfWeight(form: Form<'survey'>, { a, b }: Spec): (string | false)[] {
  if (a !== undefined || b !== undefined) return [a === undefined && 'a', b === undefined && 'b'];
  return [!form.get('columns.weight') && 'a and b or a column of weights'];
}

export function weightFields({ form, result }: View<'survey'>, draft: Draft): TemplateResult {
  const field = (key: string, help: string): TemplateResult => {
    const value = fitted(result, key);
    const placeholder = value === undefined ? undefined : `${rounded(value, 4)} (fitted)`;
    return draft.number(key, form.label(`yield.${key}`), { help, placeholder });
  };
  return html`<div class="trio">
    ${field('a', `Weight = a × length to the power b, with length in ${unit(result, 'length') || 'the unit of your file'}.`)}
    ${field('b', 'Usually near 3.')}
    ${selectField({
      id: 'yield-weights',
      label: 'Or fit them to',
      help: 'A column with each fish’s weight.',
      value: form.text('columns.weight'),
      choices: [['', 'No column'], ...(form.table ? columnNames(form.table) : [])],
      onChange(column) {
        form.set('columns.weight', column || undefined);
        if (column) draft.change({ a: undefined, b: undefined });
      },
    })}
  </div>`;
}

export function weightTable(result: ResultOf<'survey'>): TableBlock<'survey'> | undefined {
  const rows = result.tables.lengthWeight;
  const use = usesFitted(result)
    ? ' The yield takes these as exact.'
    : ' The yield uses the a and b that you typed, and not these.';
  return (
    rows && {
      kind: 'table',
      title: 'Length and weight',
      note: `Mean weight = a × length to the power b, by least squares on the logs of ${counted(rows[0].n ?? 0, 'fish', 'fish')}, with ${level(result)} confidence intervals.${result.spec.yield ? use : ''}`,
      // Under other keys, for on this page `estimate` and `lower` are explained as those of a posterior.
      rows: rows.map(({ name, estimate, se, lower, upper }) => ({
        coefficient: name,
        fitted: estimate,
        se,
        from: lower,
        to: upper,
      })),
      source: NUMBERS.map((name): ColumnFormat => ({ name, kind: 'parameter', estimate: true })),
      columns: ['coefficient', ...NUMBERS],
    }
  );
}

/** For the methods paragraph. */
export function weightInWords(result: ResultOf<'survey'>): string {
  const { a, b } = result.spec.yield ?? {};
  return usesFitted(result)
    ? `weight = ${number(a)} × length^${number(b)} (by least squares on the logs, corrected to the mean weight)`
    : `weight = ${a} × length^${b}`;
}
