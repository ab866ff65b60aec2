/** Changes of curve and form that leave a spec which the core accepts. */
import { type Spec, withOption } from 'annuli';
import { type Form, sectionOf } from '../../frame/form.ts';
import { formsOf } from './parameters.ts';

/** Whether the curve or its errors use the reference ages. */
export const needsReferenceAges = ({ curve, form, errors }: Spec): boolean =>
  curve === 'schnute' || form === 'francis' || errors === 'cvLinear';

/** A fixed parameter cannot differ between groups, and reference ages go when nothing uses them. */
export function reconciled(spec: Spec): Spec {
  const fixed = sectionOf(spec.fixed);
  const byGroup = Array.isArray(spec.byGroup) ? spec.byGroup.filter((name) => fixed[name] == null) : spec.byGroup;
  const next = withOption(spec, 'byGroup', byGroup ?? undefined);
  return needsReferenceAges(spec) || spec.assessment ? next : withOption(next, 'referenceAges', undefined);
}

/**
 * Another curve or form has other parameters, so what was said of these is dropped. What means the same in every
 * curve stays where it can: the form, its given point, a known length at birth, and a sigma for each group.
 */
export function changeCurve(form: Form<'curve'>, curve: string, wanted = form.text('form'), point?: Spec): void {
  const forms = formsOf(curve);
  const shape = Object.hasOwn(forms, wanted) ? wanted : 'typical';
  const isKept = ([name, value]: [string, unknown]): boolean =>
    forms[shape].includes(name) && (name === 'tr' || (['L0', 'Lr'].includes(name) && Number(value) > 0));
  const kept = Object.entries(point ?? sectionOf(form.get('fixed'))).filter(isKept);
  // The Ogle form cannot do without its point.
  if (shape === 'ogle' && kept.length === 0) {
    changeCurve(form, curve, 'typical');
    return;
  }
  form.amended(reconciled).setAll({
    curve,
    form: shape === 'typical' ? undefined : shape,
    fixed: kept.length > 0 ? Object.fromEntries(kept) : undefined,
    byGroup: form.texts('byGroup').includes('sigma') ? [...forms[shape], 'sigma'] : undefined,
  });
}
