/** The spec and the result, which the page, the library and the command line share. */

export type Value = number | string | boolean | null;
export type Row = Record<string, Value | undefined>;

/** The options besides these belong to the method; `describeMethod` lists them. */
export interface Spec {
  /** `curve` when absent. */
  method?: string;
  /** Role to column name. Null keeps a role from being recognised. */
  columns?: Record<string, string | null>;
  /** Keeps the rows whose value is in the list, for each column named. */
  filter?: Record<string, (string | number)[]>;
  /** Lines of the file to leave out. */
  exclude?: number[];
  /** Labels for the axes, where the header gives none: `{ length: 'mm' }`. Nothing is converted. */
  units?: Record<string, string>;
  [option: string]: unknown;
}

/** `serious` when the headline number should not be used; `caution` when it stands with a reservation. */
export type Severity = 'note' | 'caution' | 'serious';

export interface Warning {
  code: string;
  severity: Severity;
  message: string;
  /** Where a change of spec would mend it, that change: fit `{ ...spec, ...remedy }`. */
  remedy?: Spec;
  /** The remedy in a few words, for a button. */
  remedyLabel?: string;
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
}

export interface MethodDescription {
  name: string;
  roles: Role[];
  options: OptionDescription[];
  /** Those of the simulator. */
  settings: OptionDescription[];
}
