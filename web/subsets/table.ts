/** A row a subset, to be searched, sorted and opened. */
import { type Result, type Row, subsetName } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { downloadRows } from '../export/download.ts';
import { counted, level, number } from '../format.ts';
import { type Choice, selectField, textField } from '../frame/fields.ts';
import type { TableBlock, View } from '../method.ts';
import { pager, pageStart } from '../results/pager.ts';
import { agesOf, type Estimate, estimateIn, isKnown, limits, type Quantity, short, warningOf } from './estimates.ts';
import type { Divided } from './presentation.ts';

/** As many as have a panel each below the table. */
const PAGE = 24;
const RANKS = ['note', 'caution', 'serious'];

interface Choices {
  sort?: { label: string; direction: number };
  search?: string;
  /** A warning's code, or `sound`. */
  only?: string;
  page?: number;
}

interface Column {
  label: string;
  isText?: boolean;
  /** What it is sorted by. Null comes last in either direction. */
  rank(row: Row, index: number): number | null;
  cell(row: Row): unknown;
}

const estimatesOf = (row: Row, { columns }: Quantity): Estimate[] =>
  columns.map((own) => estimateIn(row, own)).filter(isKnown);

const estimateText = (one: Estimate): string =>
  `${one.group === undefined ? '' : `${one.group}: `}${short(one.estimate)}${one.isDoubtful && one.estimate !== null ? '?' : ''}`;

function columnsOf({ tables }: Result, quantities: Quantity[], open: (row: Row) => void): Column[] {
  const estimate = (one: Estimate): TemplateResult =>
    html`<div class=${one.isDoubtful ? 'doubtful' : ''}>${estimateText(one)}<small>${limits(one)}</small></div>`;
  const ages: Column = { label: 'Ages', rank: ({ oldest }) => oldest as number | null, cell: agesOf };
  return [
    {
      label: 'Subset',
      isText: true,
      rank: (_, index) => index,
      cell: (row) =>
        html`<button class="quiet" data-subset=${String(row.by)} @click=${() => open(row)}>${subsetName(row)}</button>`,
    },
    { label: 'Fish', rank: ({ n }) => Number(n), cell: ({ n }) => number(n) },
    ...('ages' in tables.subsets[0] ? [ages] : []),
    ...quantities.map(
      (quantity): Column => ({
        label: quantity.label,
        rank: (row) => estimatesOf(row, quantity)[0]?.estimate ?? null,
        cell: (row) => estimatesOf(row, quantity).map(estimate),
      }),
    ),
    {
      label: 'Worst warning',
      isText: true,
      rank: ({ reason, severity }) => (reason ? -RANKS.length : -RANKS.indexOf(String(severity))),
      cell: (row) => html`<span class=${String(row.severity)}>${warningOf(row)}</span>`,
    },
  ];
}

function chosenRows({ tables, warnings }: Result, columns: Column[], { sort, search = '', only }: Choices): Row[] {
  const warned = new Set(warnings.filter(({ code }) => code === only).map(({ by }) => by));
  const isWanted = (row: Row): boolean =>
    subsetName(row).toLowerCase().includes(search.trim().toLowerCase()) &&
    (!only || (only === 'sound' ? !row.reason && row.severity !== 'serious' : warned.has(String(row.by))));
  const { rank } = columns.find(({ label }) => label === sort?.label) ?? columns[0];
  return tables.subsets
    .map((row, index) => ({ row, at: rank(row, index) }))
    .filter(({ row }) => isWanted(row))
    .sort((a, b) =>
      a.at === null || b.at === null
        ? Number(a.at === null) - Number(b.at === null)
        : (a.at - b.at) * (sort?.direction ?? 1),
    )
    .map(({ row }) => row);
}

function finders(
  { warnings, tables }: Result,
  { search = '', only = '' }: Choices,
  choose: (changes: Choices) => void,
) {
  const codes = new Set(
    warnings.filter(({ by, severity }) => by !== undefined && severity !== 'note').map(({ code }) => code),
  );
  const choices: Choice[] = [
    ['', 'All subsets'],
    ['sound', 'Fitted, with nothing serious'],
    ...[...codes].map((code): Choice => [code, `Warned: ${code.replaceAll('-', ' ')}`]),
  ];
  if (tables.subsets.length <= PAGE) return nothing;
  return html`<div class="block-controls">
    ${textField({ id: 'subset-search', label: 'Find a subset', value: search, onChange: (text) => choose({ search: text, page: 0 }) })}
    ${selectField({ id: 'subset-only', label: 'Show', value: only, choices, onChange: (code) => choose({ only: code, page: 0 }) })}
  </div>`;
}

const noteOf = (result: Divided): string =>
  `Estimates with their ${level(result)} intervals. A question mark shows a doubtful one: its subset has a serious warning, or the data set it no limit.`;

/** Gives the markup, and the subsets on its present page. */
export function subsetTable(
  result: Divided,
  quantities: Quantity[],
  view: View,
  onOpen: (row: Row) => void,
): { content: TemplateResult; shown: Row[] } {
  const choices: Choices = view.choices.subsets ?? {};
  const choose = (changes: Choices): void => view.choose('subsets', { ...choices, ...changes });
  const columns = columnsOf(result, quantities, onOpen);
  const rows = chosenRows(result, columns, choices);
  const start = pageStart(choices.page ?? 0, rows.length, PAGE);
  const shown = rows.slice(start, start + PAGE);
  const { sort = { label: columns[0].label, direction: 1 } } = choices;

  const head = ({ label, isText }: Column): TemplateResult => {
    const direction = sort.label === label ? sort.direction : 0;
    return html`<th scope="col" class=${isText ? 'text' : 'number'} aria-sort=${direction ? (direction > 0 ? 'ascending' : 'descending') : nothing}>
      <button class="quiet" @click=${() => choose({ sort: { label, direction: -direction || 1 }, page: 0 })}>${label}</button>
    </th>`;
  };
  const cells = (row: Row, some: Column[]) =>
    some.map(({ isText, cell }) => html`<td class=${isText ? 'text' : 'number'}>${cell(row)}</td>`);
  const firstEstimate = columns.length - quantities.length - 1;
  const line = (row: Row): TemplateResult => html`<tr>
    <th scope="row">${columns[0].cell(row)}</th>
    ${cells(row, columns.slice(1, row.reason ? firstEstimate : undefined))}
    ${row.reason ? html`<td colspan=${quantities.length + 1}><small><b>Not fitted.</b> ${row.reason}</small></td>` : nothing}
  </tr>`;
  const content = html`
    <div class="block-head">
      <h3>Subsets</h3>
      <button class="quiet" aria-label="CSV of Subsets" @click=${() => downloadRows('subsets', result.tables.subsets)}>CSV</button>
    </div>
    <p class="note">${noteOf(result)} Choose a heading to sort, or a subset to see it in full.</p>
    ${finders(result, choices, choose)}
    <div class="scroller subsets" tabindex="0" role="group" aria-label="Subsets">
      <table><thead><tr>${columns.map(head)}</tr></thead><tbody>${shown.map(line)}</tbody></table>
    </div>
    <p class="note" role="status">${rows.length < result.tables.subsets.length ? `${counted(rows.length, 'subset')} found.` : nothing}</p>
    ${pager(start, rows.length, (page) => choose({ page }), PAGE)}
  `;
  return { content, shown };
}

export function subsetTableOnPaper(result: Divided, quantities: Quantity[]): TableBlock {
  const text = (row: Row, quantity: Quantity): string =>
    estimatesOf(row, quantity)
      .map((one) => `${estimateText(one)} (${limits(one)})`)
      .join('; ');
  const rows = result.tables.subsets.map((row) => ({
    Subset: subsetName(row),
    Fish: row.n,
    ...('ages' in row && { Ages: agesOf(row) }),
    ...Object.fromEntries(quantities.map((quantity) => [quantity.label, text(row, quantity)])),
    'Worst warning': row.reason ? `Not fitted. ${row.reason}` : warningOf(row),
  }));
  return { kind: 'table', title: 'Subsets', note: noteOf(result), rows, source: [], isWhole: true };
}
