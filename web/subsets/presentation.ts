/** What passes between the frame and the subsets' screen. */
import type { Result, Spec } from 'annuli';
import type { LoadedMethod } from '../catalogue.ts';
import type { AnyResult, Block } from '../method.ts';

/** A result with `by`, of whichever method. */
export type Divided = Result & { spec: { level: number } };

/** How a result is shown, where that is not by its method's own screen or in its own words. */
export interface Presentation {
  result: AnyResult;
  method: LoadedMethod;
  /** For the report, in place of the screen's blocks. */
  onPaper?(): Block[];
}

export interface Navigation {
  /** Fits `spec`, and keeps the way back. */
  leave(spec: Spec, title: string, subset?: string): void;
  offers(method: string): boolean;
}

/** The subsets that were left for another fit. */
export interface Overview {
  spec: Spec;
  /** The fit that they were left for, as it began; what it is; and its `by`, if it is one of them. */
  opened: Spec;
  title: string;
  subset?: string;
  restore(): void;
}
