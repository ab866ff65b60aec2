/** "How were these fish sampled?": a tick for each question, which shows its fields. */
import { type Spec, type Table, withOption } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { checkField, fold } from '../frame/fields.ts';
import { type Form, sectionOf } from '../frame/form.ts';
import { define, Part } from '../results/part.ts';
import { declares, hasDesign, namesIn } from './design.ts';
import { SAMPLING_LABELS } from './labels.ts';

/** `key` is that of the spec which holds the answer. */
const QUESTIONS = [
  { key: 'columns.cluster', label: 'They were caught together, in hauls or sets' },
  { key: 'subsample', label: SAMPLING_LABELS.subsample },
  { key: 'columns.samplingWeight', label: 'They have sampling weights' },
  { key: 'selectivity', label: SAMPLING_LABELS.selectivity },
  { key: 'ageingError', label: SAMPLING_LABELS.ageingError },
];

/** Under a design residuals cannot be resampled, and the age must be one of the readings. */
function reconciled(spec: Spec): Spec {
  const readings = namesIn(sectionOf(spec.ageingError).readings);
  const isAgeRead = readings.length === 0 || readings.includes(spec.columns?.age ?? '');
  const aged = isAgeRead ? spec : withOption(spec, 'columns.age', readings[0]);
  return hasDesign(spec) && spec.resample === 'residuals' ? withOption(aged, 'resample', undefined) : aged;
}

class SamplingPart extends Part {
  static override properties = { form: { attribute: false } };
  declare form: Form;
  private table?: Table;
  /** A question stays ticked while its answer is incomplete, and so absent from the spec. */
  private readonly ticked = new Set<string>();
  private isOpen = false;
  private fields?: typeof import('./questions.ts').FIELDS;

  constructor() {
    super();
    // The fields are downloaded when the section opens, and so are there before anything is ticked.
    const load = async (): Promise<void> => {
      this.fields ??= (await import('./questions.ts')).FIELDS;
      this.requestUpdate();
    };
    this.addEventListener('toggle', load, { capture: true });
  }

  protected override willUpdate(): void {
    const { table, spec } = this.form;
    if (table !== this.table) {
      this.ticked.clear();
      this.isOpen = false;
    }
    this.table = table;
    for (const { key } of QUESTIONS) if (declares(spec, key)) this.ticked.add(key);
    this.isOpen ||= hasDesign(spec);
  }

  override render(): TemplateResult {
    const form = this.form.amended(reconciled);
    const ask = ({ key, label }: (typeof QUESTIONS)[number]): TemplateResult => {
      const onChange = (isTicked: boolean): void => {
        if (isTicked) this.ticked.add(key);
        else this.ticked.delete(key);
        if (!isTicked) form.set(key, undefined);
        this.requestUpdate();
      };
      const value = this.ticked.has(key);
      return html`<div class="sampling-question">
        ${checkField({ id: `asks-${key}`, label, value, onChange })}
        ${value ? html`<div class="sampling-answer">${this.fields?.[key](form)}</div>` : nothing}
      </div>`;
    };
    const asked = QUESTIONS.filter(({ key }) => key.startsWith('columns.') || form.option(key));
    const content = html`<small>With nothing ticked, the fish are taken as a random sample, correctly aged.</small>
      ${keyed(this.table, asked.map(ask))}`;
    return fold('How were these fish sampled?', content, this.isOpen);
  }
}

define('annuli-sampling', SamplingPart);

/** For a method with the roles of `DESIGN_ROLES`. It asks about the options that the method has. */
export const samplingSection = (form: Form): TemplateResult => html`<annuli-sampling .form=${form}></annuli-sampling>`;
