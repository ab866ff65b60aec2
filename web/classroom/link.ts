/** Links to the simulator. They are made from its settings alone, and so can never carry a user's data. */
import type { Spec } from 'annuli';

export interface Scene {
  /** For the simulator, with `method`. */
  settings: Spec;
  /** Options of the fit that differ from the simulator's own spec; null removes one. */
  options: Spec;
  showsLesson: boolean;
}

const PREFIX = '#simulator?';

export function hashOf({ settings, options, showsLesson }: Scene): string {
  const query = new URLSearchParams(Object.entries(settings).map(([key, value]) => [key, String(value)]));
  if (Object.keys(options).length > 0) query.set('fit', JSON.stringify(options));
  if (showsLesson) query.set('lesson', 'true');
  return PREFIX + query;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A value that makes no sense is left for the core to refuse by name. */
export function sceneOf(hash: string): Scene | undefined {
  if (!hash.startsWith(PREFIX)) return undefined;
  const entries = [...new URLSearchParams(hash.slice(PREFIX.length))].map(([key, text]) => [key, parsed(text)]);
  const { fit, lesson, ...settings } = Object.fromEntries(entries);
  return { settings, options: typeof fit === 'object' && fit !== null ? fit : {}, showsLesson: lesson === true };
}
