/** The methods on offer. A method's screen is downloaded when it is first used. */
import { describeMethod, METHODS, type MethodDescription } from 'annuli';
import { SHARED_LABELS } from './labels.ts';
import type { MethodQuestion, MethodScreen } from './method.ts';
import { SHARED_TERMS } from './terms.ts';

const questions = import.meta.glob<MethodQuestion>('./methods/*/question.ts', { eager: true, import: 'default' });
const screens = import.meta.glob<MethodScreen>('./methods/*/index.ts', { import: 'default' });

export interface Offer extends MethodQuestion {
  name: string;
}

export const OFFERS: Offer[] = Object.entries(questions)
  .map(([path, question]) => ({ name: path.split('/')[2], ...question }))
  .filter(({ name }) => METHODS.includes(name))
  .sort((a, b) => a.order - b.order);

export interface LoadedMethod extends MethodScreen {
  description: MethodDescription;
}

const loaded = new Map<string, LoadedMethod>();

export async function loadMethod(name: string): Promise<LoadedMethod> {
  const known = loaded.get(name);
  if (known) return known;
  const [description, screen] = await Promise.all([describeMethod(name), screens[`./methods/${name}/index.ts`]?.()]);
  // The classroom and the analysis may ask at once, and compare what they get by identity.
  const method = loaded.get(name) ?? {
    ...screen,
    description,
    terms: { ...SHARED_TERMS, ...screen.terms },
    labels: { ...SHARED_LABELS, ...screen.labels },
  };
  loaded.set(name, method);
  return method;
}
