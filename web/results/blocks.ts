/** Turns a method's blocks into markup. The screen and the report differ only in how they show figures and tables. */
import type { Result, Warning } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import type { LoadedMethod } from '../catalogue.ts';
import type { Block, ColumnFormat, FigureBlock, TableBlock, Terms } from '../method.ts';
import { cellText, formatsOf } from './cells.ts';
import { termFor } from './grid.ts';

export interface Medium {
  figure(block: FigureBlock, terms: Terms, formats: ColumnFormat[]): TemplateResult;
  table(block: TableBlock, terms: Terms, formats: ColumnFormat[]): TemplateResult;
  isInteractive: boolean;
}

export const SCREEN: Medium = {
  figure: (block, terms, formats) =>
    html`<annuli-figure class="block ${block.half ? 'half' : ''}" .block=${block} .terms=${terms} .formats=${formats}></annuli-figure>`,
  table: (block, terms, formats) =>
    html`<annuli-table class="block" .block=${block} .terms=${terms} .formats=${formats}></annuli-table>`,
  isInteractive: true,
};

function statistics(keys: string[], { statistics }: Result, terms: Terms, formats: ColumnFormat[]): TemplateResult {
  const entry = (key: string): TemplateResult => {
    const term = termFor(terms, key);
    return html`<div><dt>${term?.label ?? key}</dt><dd><b>${cellText(statistics, key, formats)}</b><small>${term?.help}</small></dd></div>`;
  };
  return html`<dl class="statistics">${keys.filter((key) => statistics[key] !== undefined).map(entry)}</dl>`;
}

/** `warn` shows warnings: those that no block places stand below the finding. */
export function renderBlocks(
  blocks: Block[],
  result: Result,
  { terms, description }: Pick<LoadedMethod, 'terms' | 'description'>,
  medium: Medium,
  warn: (warnings: Warning[], title?: string) => unknown = () => nothing,
): TemplateResult {
  const finding = blocks.find(({ kind }) => kind === 'sentence');
  const placed = blocks.flatMap((block) => (block.kind === 'warning' ? block.code : []));
  const warnings = warn(result.warnings.filter(({ code }) => !placed.includes(code)));

  const areMoved = blocks.some(({ kind }) => kind === 'warnings');
  const termsOf = (block: FigureBlock | TableBlock): Terms => (block.terms ? { ...terms, ...block.terms } : terms);
  const markup = (block: Block): unknown => {
    switch (block.kind) {
      case 'figure':
        return medium.figure(block, termsOf(block), formatsOf(block.source, description));
      case 'table':
        return medium.table(block, termsOf(block), formatsOf(block.source, description));
      case 'sentence':
        return block === finding
          ? html`<p class="finding">${block.text.replaceAll(' %', '\u00a0%')}</p>
              ${block.remark ? html`<p class="remark">${block.remark}</p>` : nothing}${areMoved ? nothing : warnings}`
          : html`<p class="remark">${block.text}</p>`;
      case 'statistics':
        return statistics(block.keys, result, terms, description.statistics);
      case 'warning':
        return warn(
          result.warnings.filter(({ code }) => code === block.code),
          block.title,
        );
      case 'warnings':
        return warnings;
      case 'heading':
        return html`<h2>${block.text}</h2>`;
      case 'custom':
        return medium.isInteractive ? html`<div class="block">${block.content}</div>` : nothing;
    }
  };
  return html`<div class="blocks">${finding ? nothing : warnings}${blocks.map(markup)}</div>`;
}
