/** Above a subset that is open in full: what it is, and the way back to them all. */
import { type Spec, withOption } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { define, Part } from '../results/part.ts';
import { namesIn } from '../sampling/design.ts';
import type { Overview } from './presentation.ts';

/** The present settings, with the subsets as they were divided and filtered. */
function forAll(present: Spec, { by, filter }: Spec): Spec {
  const isDivided = (name: string) => namesIn(by).some((own) => own.toLowerCase() === name.toLowerCase());
  const filters = [
    ...Object.entries(present.filter ?? {}).filter(([name]) => !isDivided(name)),
    ...Object.entries(filter ?? {}).filter(([name]) => isDivided(name)),
  ];
  return withOption({ ...present, by }, 'filter', filters.length > 0 ? Object.fromEntries(filters) : undefined);
}

class WayBackPart extends Part {
  static override properties = { fitting: { attribute: false }, spec: { attribute: false } };
  declare fitting: { overview?: Overview; change(spec: Spec): void };
  declare spec: Spec;

  /** The button that was pressed has gone with the subsets. */
  protected override firstUpdated(): void {
    this.querySelector('button')?.focus({ preventScroll: true });
    this.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }

  private goBack(): void {
    const root = this.getRootNode() as ShadowRoot;
    const { subset, restore } = this.fitting.overview ?? {};
    restore?.();
    requestAnimationFrame(() => {
      const buttons = [...root.querySelectorAll<HTMLElement>('[data-subset]')];
      (
        buttons.find(({ dataset }) => dataset.subset === subset) ?? root.querySelector<HTMLElement>('.subsets')
      )?.focus();
    });
  }

  override render(): TemplateResult | typeof nothing {
    const { fitting, spec } = this;
    const { overview } = fitting;
    if (!overview) return nothing;
    const isChanged = overview.subset !== undefined && JSON.stringify(spec) !== JSON.stringify(overview.opened);
    return html`<div class="notice">
      <h3>${overview.title}</h3>
      <div class="buttons">
        <button @click=${() => this.goBack()}>Back to all subsets</button>
        ${isChanged ? html`<button @click=${() => fitting.change(forAll(spec, overview.spec))}>Fit all with these settings</button>` : nothing}
      </div>
      ${isChanged ? html`<small>Your changes apply to this subset alone, and going back drops them.</small>` : nothing}
    </div>`;
  }
}

define('annuli-way-back', WayBackPart);
