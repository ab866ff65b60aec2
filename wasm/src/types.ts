/** The spec and the result, which the page, the library and the command line share. */

import type { Methods } from './declared.ts';
import type { Row, Value } from './values.ts';

export type * from './values.ts';

/** What a filter may ask of a column besides a plain list. A row must meet all of it. */
export interface FilterRule {
  /** The ends of a range, which are included: numbers, or dates such as `2012-06-30`. */
  min?: number | string | null;
  max?: number | string | null;
  /** Ends that are not included. */
  above?: number | string | null;
  below?: number | string | null;
  /** Values to leave out. Null stands for a missing one. */
  not?: (string | number | boolean | null)[] | null;
  /** Values to keep, as in a plain list. */
  in?: (string | number | boolean)[] | null;
}

/** The keys that mean the same under every method. */
type SharedKeys = {
  /** Keeps the rows whose value is in the list, for each column named. It may also be a `FilterRule`: see `SpecOf`. */
  filter?: Record<string, (string | number)[]>;
  /** Lines of the file to leave out. */
  exclude?: number[];
  /** Labels for the axes, where the header gives none: `{ length: 'mm' }`. Nothing is converted. */
  units?: Record<string, string>;
};

/** A spec of any method. The options besides these belong to the method; `describeMethod` lists them. */
export interface Spec extends SharedKeys {
  /** `curve` when absent. */
  method?: string;
  /** Role to column name. Null keeps a role from being recognised. A category may also be a list: see `SpecOf`. */
  columns?: Record<string, string | null>;
  [option: string]: unknown;
}

export type MethodName = keyof Methods;

/** A spec of one method, with its options typed: `{ form: 'ogle' } satisfies SpecOf<'curve'>`. */
export type SpecOf<M extends MethodName> = Omit<SharedKeys, 'filter'> & {
  method?: M;
  /** For each column named, a list of values to keep or a `FilterRule`. */
  // biome-ignore lint/suspicious/noExplicitAny: a stricter type would not pass as a Spec, whose filters programs read as lists.
  filter?: Record<string, any>;
  /** The columns whose combinations are each fitted apart. */
  by?: string | string[] | null;
  columns?: Methods[M]['columns'];
} & Methods[M]['options'];

/** The settings of one method's simulator. */
export type SettingsOf<M extends MethodName> = { method?: M } & Methods[M]['settings'];

/** `serious` when the headline number should not be used; `caution` when it stands with a reservation. */
export type Severity = 'note' | 'caution' | 'serious';

export interface Remedy {
  remedy: Spec;
  remedyLabel: string;
}

export interface Warning {
  /** The subset that it is about. Absent without `by`, and in a warning about the whole table. */
  by?: string;
  code: string;
  severity: Severity;
  message: string;
  /** Where a change of spec would mend it, that change: fit `{ ...spec, ...remedy }`. */
  remedy?: Spec;
  /** The remedy in a few words, for a button. */
  remedyLabel?: string;
  /** Further ways to mend it. */
  otherRemedies?: Remedy[];
}

export interface Result {
  format: 1;
  method: string;
  /** With every default and recognised column filled in. */
  spec: Spec;
  converged: boolean;
  /** By role, where the header gives one: `{ length: 'mm' }`. */
  units: Record<string, string>;
  statistics: Row;
  tables: Record<string, Row[]>;
  warnings: Warning[];
}

/** A result of one method, with exactly the statistics and tables that it declares. */
export interface ResultOf<M extends MethodName> extends Omit<Result, 'method' | 'spec' | 'statistics' | 'tables'> {
  method: M;
  spec: SharedKeys & { method: M; columns: Methods[M]['columns']; by?: string[] } & Methods[M]['filledOptions'];
  statistics: Methods[M]['statistics'];
  tables: Methods[M]['tables'];
}

type RowIn<Rows> = NonNullable<Rows> extends (infer One)[] ? One : never;

/** A row of one table: `RowOf<'curve', 'estimates'>`. */
export type RowOf<M extends MethodName, T extends keyof Methods[M]['tables']> = RowIn<Methods[M]['tables'][T]>;

/** What `fit` gives for a spec of a known method: a `Result`, in which the declared fields have their types. */
export interface FitResult<M extends MethodName> extends Omit<Result, 'spec' | 'statistics' | 'tables'> {
  spec: Methods[M]['filledOptions'] & Spec;
  statistics: Methods[M]['statistics'] & Row;
  tables: { [T in keyof Methods[M]['tables']]-?: (RowOf<M, T> & Row)[] } & Result['tables'];
}

/** What `fit` gives for a spec with `by`. The method's own statistics are then in the table `subsets`. */
export interface SubsetsResult<M extends MethodName> extends Omit<FitResult<M>, 'statistics'> {
  statistics: Methods[M]['subsetStatistics'] & Row;
}

export interface Progress {
  /** What is being done: "Reading", "Bootstrap". */
  label: string;
  done: number;
  total: number;
  /** Provisional rows for the tasks done so far, where the method has any. */
  rows?: Row[];
}

export interface RunOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** The most workers to use. The result does not depend on it. */
  workers?: number;
}

export interface Role {
  name: string;
  kind: 'number' | 'category' | 'date';
  /** `required` and `recognised` roles are found from the header; a `named` one is never guessed. */
  need: 'required' | 'recognised' | 'named';
  help: string;
  /** Of the roles that share this, one is used: the one named, or else the first recognised. */
  oneOf?: string;
}

export interface OptionDescription {
  /** Dotted inside a section: `predict.ages`. */
  key: string;
  type: 'number' | 'integer' | 'flag' | 'choice' | 'numbers' | 'names' | 'section' | 'json';
  help: string;
  default?: Value;
  choices?: string[];
  least?: number;
  most?: number;
  /** Of a `json` option, as a TypeScript type. */
  shape?: string;
}

/** `parameter` is in the unit of whatever the row names. An `index` is a whole number that names something. */
export type ColumnKind =
  'length' | 'age' | 'parameter' | 'probability' | 'count' | 'year' | 'index' | 'number' | 'text' | 'flag';

export interface ColumnDescription {
  /** `*` stands for the columns besides those named, such as one for each parameter. */
  name: string;
  kind: ColumnKind;
  meaning: string;
  /** Absent where it does not apply. */
  optional?: true;
  /** Null where it applies but does not exist. */
  nullable?: true;
  /** It says which row this is. */
  key?: true;
  /** An estimate or a limit, whose digits follow the row's `se`. */
  estimate?: true;
}

export interface TableDescription {
  name: string;
  /** What a row is. */
  meaning: string;
  columns: ColumnDescription[];
  optional?: true;
  /** It answers the question, where other tables feed plots or are too long to read. */
  summary?: true;
}

export interface MethodDescription {
  name: string;
  roles: Role[];
  options: OptionDescription[];
  /** Those of the simulator. */
  settings: OptionDescription[];
  statistics: ColumnDescription[];
  /** Those of a result with `by`. */
  subsetStatistics: ColumnDescription[];
  tables: TableDescription[];
}
