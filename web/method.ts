/**
 * What a method gives the page: web/methods/NAME/index.ts exports a `MethodScreen` as its default, and question.ts a
 * `MethodQuestion`. Results are described as blocks, from which the frame makes the screen, the downloads and the report.
 */
import type { PlotOptions } from '@observablehq/plot';
import type {
  AgedFile,
  ColumnDescription,
  MethodName,
  OptionDescription,
  ResultOf,
  Role,
  Row,
  SimulatedTable,
  Spec,
  Table,
} from 'annuli';
import type { TemplateResult } from 'lit';
import type { Form } from './frame/form.ts';
import type { Labels } from './labels.ts';

/** Loaded with the page, so it must import nothing. */
export interface MethodQuestion {
  /** Its place among the methods: curve 1, cohort 2, mixed 3, survey 4, partition 5, increment 6. */
  order: number;
  title: string;
  /** The data that it needs, in a few words. */
  needs: string;
}

/** A result of whichever method. What all methods declare, such as `spec.level`, has its type. */
export type AnyResult = ResultOf<MethodName>;

export type ColumnFormat = Pick<ColumnDescription, 'name' | 'kind' | 'estimate'>;

/**
 * What decides how a block's numbers are written: the declared table that its rows come from, or the formats of columns
 * that the page makes itself. Blocks of no particular method, as the frame holds them, may name any table.
 */
export type Source<M extends MethodName = never> = (keyof ResultOf<M>['tables'] & string) | ColumnFormat[];

export interface RowAction {
  label: string;
  run(): void;
}

export interface Term {
  label: string;
  /** One line, shown wherever the term is. Only a plain label such as "Year" goes without. */
  help?: string;
}

/** By parameter name, statistic or column key. web/terms.ts has those that all methods share. */
export type Terms = Record<string, Term>;

export interface LegendEntry {
  label: string;
  colour: string;
  mark: 'line' | 'dashed' | 'dotted' | 'dot' | 'diamond' | 'cross' | 'band';
  opacity?: number;
}

/** The key to a continuous colour scale: its colours, evenly spaced from one end to the other. */
export interface Ramp {
  label: string;
  from: string;
  to: string;
  colours: string[];
}

export interface FigureBlock<M extends MethodName = never> {
  kind: 'figure';
  title: string;
  /** What the plot shows, with its main numbers: the caption, and all that a screen reader gets. */
  summary: string;
  /** What the plot draws, for "Table" and its CSV. */
  rows: Row[];
  source: Source<M>;
  /** In place of the method's, for keys that mean something else here. */
  terms?: Terms;
  /** One entry a panel, each `width` wide; `title` heads a panel. The frame sets size, margins and fonts unless given. */
  panels(width: number): PlotOptions[];
  /** The most panels in a row; fewer on a narrow screen. Default 1. */
  across?: number;
  legend?: LegendEntry[];
  ramp?: Ramp;
  /** Shares a row with its neighbour on a wide screen. */
  half?: boolean;
  /** Shown above the plot, on screen only. */
  controls?: TemplateResult;
  /** Called on a click with the row that a panel's `pointer` mark has found. The keyboard needs another way there. */
  pick?(row: Row): void;
}

export interface TableBlock<M extends MethodName = never> {
  kind: 'table';
  title: string;
  rows: Row[];
  source: Source<M>;
  /** In place of the method's, for keys that mean something else here. */
  terms?: Terms;
  /** The keys to show, in order; those that no row has are left out. Default: all. The CSV always has all. */
  columns?: string[];
  note?: string;
  /** A button for each of the rows, on screen only. */
  actions?: RowAction[];
  /** The report has every row, however many. */
  isWhole?: boolean;
  controls?: TemplateResult;
}

export type Block<M extends MethodName = never> =
  | FigureBlock<M>
  | TableBlock<M>
  /** The finding in plain words. The first one is followed by its `remark`, and then by the result's warnings. */
  | { kind: 'sentence'; text: string; remark?: string }
  /** Entries of `result.statistics`; absent ones are left out. */
  | { kind: 'statistics'; keys: (keyof ResultOf<M>['statistics'] & string)[] }
  /** The result's warning with this code, if it has one, here instead of under the finding. */
  | { kind: 'warning'; code: string; title: string }
  /** The result's other warnings, here instead of under the finding. */
  | { kind: 'warnings' }
  | { kind: 'heading'; text: string }
  /** On screen only: a panel of inputs, say. */
  | { kind: 'custom'; content: TemplateResult };

/** Falsy entries are left out. */
export type Blocks<M extends MethodName = never> = (Block<M> | false | undefined)[];

export interface View<M extends MethodName = MethodName> {
  result: ResultOf<M>;
  /** For controls among the results that change the spec, and so refit. */
  form: Form<M>;
  /** What the user chose to look at, such as a cohort. Changing it redraws without a refit. */
  choices: Record<string, unknown>;
  choose(key: string, value: unknown): void;
  /** In the classroom, what the fish were simulated from. The first figure must then show it; see plots/marks.ts. */
  truth?: SimulatedTable['simulation'];
}

export interface Lesson {
  title: string;
  question: string;
  /** For the simulator, and options added to its spec for the fit. */
  settings: Spec;
  spec?: Spec;
  steps: string[];
  answer: string;
}

/** For a method that has its own column pickers. */
export interface DataChoice<M extends MethodName = MethodName> {
  form: Form<M>;
  table: Table;
  roles: Role[];
  /** Adds or removes the second file, and fits `spec`. */
  setAged(aged: AgedFile | undefined, spec: Spec): void;
}

export interface MethodScreen<M extends MethodName = MethodName> {
  terms: Terms;
  /** What each option is called, and under `simulator.KEY` any setting of the simulator. web/labels.ts has those that methods share. */
  labels: Labels;
  /** The method's options. The frame adds the columns and filters. */
  controls(form: Form<M>): TemplateResult;
  /** In place of the frame's picker for each role. */
  columns?(choice: DataChoice<M>): TemplateResult;
  /** Buttons that settle a refusal with this message. */
  answers?(message: string, form: Form<M>): RowAction[];
  /** Downloads the code that only some results need. It must have ended before `blocks` is given that result. */
  prepare?(result: ResultOf<M>): Promise<unknown>;
  /** The main plot, then one sentence, then the estimates, then the rest. */
  blocks(view: View<M>): Blocks<M>;
  /** The table whose rows arrive while a fit runs, where the method has one. */
  provisional?: Source<M>;
  /** Ready for a manuscript, with the options that were used. */
  methodsParagraph(result: ResultOf<M>): string | Promise<string>;
  citation: string;
  /** Links name a lesson by its place, so a new one goes last. */
  lessons: Lesson[];
  /** Simulator settings for the example, and options added to its spec. */
  example?: { settings?: Spec; spec?: Spec };
  /** The simulator's settings that have an effect, given those `chosen`, in the order shown. Default: all. */
  shownSettings?(settings: OptionDescription[], chosen: Spec): OptionDescription[];
  /** The user's options for a simulated fit that still apply once this setting has changed. Default: all. */
  optionsAfter?(setting: string, options: Spec): Spec;
  /** An R script that repeats the fit. */
  script?(result: ResultOf<M>, table: Table): Promise<Blob>;
}
