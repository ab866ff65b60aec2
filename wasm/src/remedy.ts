/** Gives the warnings of a fit their public form: the worst first, and each remedy as a change to that fit's spec. */
import type { Remedy, Severity, Spec, Warning } from './types.ts';

/** `changes` are by key, or by `section.key`. Null puts an option back to its default. */
export interface Fix {
  label: string;
  changes: Record<string, unknown>;
}

/** A warning as the reader or the core raises it, before the spec is filled in. */
export interface Finding extends Pick<Warning, 'code' | 'severity' | 'message'> {
  fix?: Fix;
  otherFixes?: Fix[];
}

const ORDER: Severity[] = ['serious', 'caution', 'note'];
/** The keys that mean the same under every method. */
const SHARED_KEYS = ['by', 'filter', 'exclude', 'units', 'level', 'seed'];
/** A remedy that changes the method to declare a sampling design keeps these roles, and the design so far. */
const DESIGN_KEYS = /^(columns\.cluster|subsample|selectivity)\b/;
const SHARED_ROLES = ['age', 'length', 'count', 'cluster', 'samplingWeight'];

/** A section is given whole, so that the remedy can simply be spread over the spec. */
function remedyFor(spec: Spec, changes: Record<string, unknown>): Spec {
  const dropped = changes.method ? Object.keys(spec).filter((key) => !SHARED_KEYS.includes(key)) : [];
  const remedy: Spec = Object.fromEntries(dropped.map((key) => [key, null]));
  if (changes.method && Object.keys(changes).some((path) => DESIGN_KEYS.test(path))) {
    remedy.subsample = spec.subsample ?? null;
    remedy.columns = Object.fromEntries(
      Object.entries(spec.columns ?? {}).filter(([role]) => SHARED_ROLES.includes(role)),
    );
  }
  for (const [path, value] of Object.entries(changes)) {
    const [key, inner] = path.split('.');
    remedy[key] = inner ? { ...((remedy[key] ?? spec[key]) as Spec), [inner]: value } : value;
  }
  return remedy;
}

export const publicRemedy = (spec: Spec, { label, changes }: Fix): Remedy => ({
  remedy: remedyFor(spec, changes),
  remedyLabel: label,
});

/** Negative if the first is worse. */
export const bySeverity = (a: { severity: Severity }, b: { severity: Severity }): number =>
  ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity);

export function publicWarnings(findings: Finding[], spec: Spec): Warning[] {
  return findings
    .map(({ fix, otherFixes, ...warning }) => ({
      ...warning,
      ...(fix && publicRemedy(spec, fix)),
      ...(otherFixes && { otherRemedies: otherFixes.map((other) => publicRemedy(spec, other)) }),
    }))
    .sort(bySeverity);
}
