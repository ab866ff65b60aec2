/** A printable report in one HTML file, with no script. */
import { type Result, type Table, VERSION } from 'annuli';
import { html, nothing, render } from 'lit';
import { type LoadedMethod, OFFERS } from '../catalogue.ts';
import { filterPhrases } from '../filters.ts';
import { counted, fileNames, listed } from '../format.ts';
import type { AnyResult, Block } from '../method.ts';
import { type Medium, renderBlocks } from '../results/blocks.ts';
import { grid } from '../results/grid.ts';
import { warningBlocks } from '../results/warnings.ts';
import reportStyles from '../styles/report.css?inline';
import resultStyles from '../styles/results.css?inline';
import { printedFigure } from './picture.ts';

const MOST_ROWS = 300;

const PAPER: Medium = {
  isInteractive: false,
  figure: (block) => html`<figure>
    <h3>${block.title}</h3>
    <div class="plot">${printedFigure(block)}</div>
    <figcaption>${block.summary}</figcaption>
  </figure>`,
  table: (block, terms, formats) => html`<section>
    <h3>${block.title}</h3>
    ${block.note ? html`<p class="note">${block.note}</p>` : nothing}
    ${grid({ ...block, actions: undefined }, [0, block.isWhole ? block.rows.length : MOST_ROWS], terms, formats)}
    ${block.rows.length > MOST_ROWS && !block.isWhole ? html`<p class="note">The first ${MOST_ROWS} of ${counted(block.rows.length, 'row')}.</p>` : nothing}
  </section>`,
};

function selection({ spec }: Result): string {
  const { exclude } = spec;
  const kept = filterPhrases(spec);
  const excluded = exclude?.length ? ` ${counted(exclude.length, 'row was', 'rows were')} excluded by hand.` : '';
  return (
    (kept.length > 0
      ? ` Only rows with ${kept.some((phrase) => phrase.includes(' and ')) ? kept.join(', and ') : listed(kept)} were used.`
      : '') + excluded
  );
}

export async function report(result: AnyResult, blocks: Block[], method: LoadedMethod, table: Table): Promise<Blob> {
  const title = document.createElement('title');
  title.textContent = `${OFFERS.find(({ name }) => name === result.method)?.title}: ${table.name}`;
  const main = document.createElement('main');
  render(
    html`
      <h1>${OFFERS.find(({ name }) => name === result.method)?.title}</h1>
      <p class="note">
        Data: ${fileNames(table)}. Annuli ${VERSION}, method ${result.method}, seed ${result.spec.seed}.${selection(result)}
      </p>
      ${renderBlocks(blocks, result, method, PAPER, warningBlocks(result, method.labels))}
      <h2>Methods</h2>
      <p>${await method.methodsParagraph(result)}${selection(result)} Computations used Annuli ${VERSION} with seed ${result.spec.seed}.</p>
      <h2>Please cite</h2>
      <p>${method.citation}</p>
      <h2>Spec</h2>
      <p class="note">With the same data, <code>annuli fit DATA${table.joined ? ' --aged AGED' : ''} --spec SPEC.json</code> repeats this analysis.</p>
      <pre>${JSON.stringify(result.spec, null, 1).replace(/\[\s+([^[\]{}]*?)\s+\]/g, (_, items: string) => `[${items.replace(/\n\s*/g, ' ')}]`)}</pre>
    `,
    main,
  );
  const comments = document.createTreeWalker(main, NodeFilter.SHOW_COMMENT);
  const markers: ChildNode[] = [];
  while (comments.nextNode()) markers.push(comments.currentNode as ChildNode);
  for (const marker of markers) marker.remove();

  // The browser's own serialiser writes users' text as text.
  const page = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${title.outerHTML}<style>${resultStyles}${reportStyles}</style></head><body>${main.outerHTML}</body></html>
`;
  return new Blob([page], { type: 'text/html;charset=utf-8' });
}
