/** Links to the simulator. They are made from its settings alone, and so can never carry a user's data. */
import type { Spec } from 'annuli';

export interface Scene {
  /** For the simulator, with `method`. */
  settings: Spec;
  /** Options of the fit that differ from the simulator's own spec; null removes one. */
  options: Spec;
  /** The place of the lesson that was started, from 0. */
  lesson?: number;
}

const PREFIX = '#simulator?';

export function hashOf({ settings, options, lesson }: Scene): string {
  const query = new URLSearchParams(Object.entries(settings).map(([key, value]) => [key, String(value)]));
  if (Object.keys(options).length > 0) query.set('fit', JSON.stringify(options));
  if (lesson !== undefined) query.set('lesson', lesson === 0 ? 'true' : String(lesson + 1));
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
  const options = typeof fit === 'object' && fit !== null ? fit : {};
  return { settings, options, lesson: lesson === true ? 0 : Number.isInteger(lesson) ? lesson - 1 : undefined };
}
