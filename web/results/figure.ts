import type { Row } from 'annuli';
import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { download } from '../export/download.ts';
import { slug } from '../format.ts';
import type { ColumnFormat, FigureBlock, Terms } from '../method.ts';
import { drawFigure } from '../plots/draw.ts';
import { define, Part } from './part.ts';
import './table.ts';

/** Figures are drawn one a task, so that the page answers the user between them. */
let queue: Promise<unknown> = Promise.resolve();

class FigurePart extends Part {
  static override properties = {
    block: { attribute: false },
    terms: { attribute: false },
    formats: { attribute: false },
    width: { state: true },
    showsTable: { state: true },
    problem: { state: true },
  };
  declare block: FigureBlock;
  declare terms: Terms;
  declare formats: ColumnFormat[];
  private width = 0;
  private showsTable = false;
  private problem = '';
  private isQueued = false;
  private readonly resizing = new ResizeObserver(([{ contentRect }]) => {
    this.width = Math.floor(contentRect.width);
  });

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizing.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizing.disconnect();
  }

  override render(): TemplateResult {
    const { title, summary, rows, source, controls, pick } = this.block;
    const onClick = ({ target }: Event): void => {
      const { value } = ((target as Element).closest('svg') ?? {}) as { value?: Row };
      if (value) pick?.(value);
    };
    const toggle = (): void => {
      this.showsTable = !this.showsTable;
    };
    return html`
      <div class="block-head">
        <h3>${title}</h3>
        <button class="quiet" aria-label="Table of ${title}" aria-expanded=${this.showsTable} @click=${toggle}>Table</button>
        <button class="quiet" aria-label="SVG of ${title}" @click=${() => this.save('svg')}>SVG</button>
        <button class="quiet" aria-label="PNG of ${title}" @click=${() => this.save('png')}>PNG</button>
      </div>
      ${controls ? html`<div class="block-controls">${controls}</div>` : nothing}
      <figure>
        <div class="plot ${pick ? 'pickable' : ''}" @click=${onClick}></div>
        <figcaption>${summary}</figcaption>
      </figure>
      ${this.problem ? html`<p class="problem" role="alert">${this.problem}</p>` : nothing}
      ${
        this.showsTable
          ? html`<annuli-table .block=${{ kind: 'table', title: `${title}: values`, rows, source }} .terms=${this.terms} .formats=${this.formats}></annuli-table>`
          : nothing
      }
    `;
  }

  protected override updated(changed: PropertyValues): void {
    if (this.width === 0 || this.isQueued || !(changed.has('block') || changed.has('width'))) return;
    this.isQueued = true;
    queue = queue.then(() => {
      this.isQueued = false;
      this.draw();
      return new Promise((resolve) => setTimeout(resolve));
    });
  }

  private draw(): void {
    const holder = this.querySelector('.plot');
    if (!this.isConnected || this.width === 0) return;
    try {
      holder?.replaceChildren(drawFigure(this.block, this.width));
      this.problem = '';
    } catch (error) {
      holder?.replaceChildren();
      this.problem = `This plot could not be drawn. Its values are under Table. (${(error as Error).message})`;
      reportError(error);
    }
  }

  private async save(extension: 'svg' | 'png'): Promise<void> {
    try {
      const make = (await import('../export/picture.ts'))[`${extension}Of`];
      download(`${slug(this.block.title)}.${extension}`, await make(this.block));
    } catch (error) {
      this.problem = (error as Error).message;
    }
  }
}

define('annuli-figure', FigurePart);
