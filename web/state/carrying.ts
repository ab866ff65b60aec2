/** What a spec takes along to another method, and which sampling design a newly opened file starts with. */
import { type MethodDescription, recogniseColumns, type Spec, type Table, usualDesign, withOption } from 'annuli';
import { DESIGN_KEYS, hasDesign, takes, withKeysOf } from '../sampling/design.ts';

/** The method for tags. Its ages and lengths are those of further fish, so it shares no columns with the others. */
export const TAGS = 'increment';

const BASIC_ROLES = ['age', 'length', 'count'];
/** A column of weights means the same in any file that has it, so it stays with the other columns. */
const FILE_KEYS = DESIGN_KEYS.filter((key) => key !== 'columns.samplingWeight');
const SHARED_DESIGN_KEYS = ['columns.cluster', 'subsample'];

/** `next` with the basic columns that `left` names, and without the roles that its method lacks. */
export function withColumnsOf(next: Spec, left: Spec, { name: method, roles }: MethodDescription): Spec {
  const shared = method === TAGS || left.method === TAGS ? [] : BASIC_ROLES;
  const basic = Object.entries(left.columns ?? {}).filter(([role]) => shared.includes(role));
  const columns = [...Object.entries(next.columns ?? {}), ...basic].filter(([role]) =>
    roles.some(({ name }) => name === role),
  );
  return withOption(next, 'columns', columns.length > 0 ? Object.fromEntries(columns) : undefined);
}

/** A first spec for tags. Unless the table holds pairs, it takes the tag and the length that `left` names. */
export function withHistoriesOf(next: Spec, left: Spec, table: Table, { roles }: MethodDescription): Spec {
  if (next.columns || recogniseColumns(table, roles).recaptureLength) return next;
  return withKeysOf(next, left, ['columns.id', 'columns.length']);
}

/** `next` with the hauls and the subsample of `source`, if its method takes them. */
export const withDesignOf = (next: Spec, source: Spec, method: MethodDescription): Spec =>
  withKeysOf(
    next,
    source,
    SHARED_DESIGN_KEYS.filter((key) => takes(method, key)),
  );

/** Whether a design declared for `earlier` stands for `table`: another version of the same file. */
export const keepsDesign = (spec: Spec, earlier: Table, table: Table): boolean =>
  hasDesign(spec) &&
  earlier.name === table.name &&
  JSON.stringify(usualDesign(earlier)) === JSON.stringify(usualDesign(table));

/** `spec` with a file's own design in place of the last file's. */
export const withFileDesign = (spec: Spec, design: Spec, method: MethodDescription): Spec =>
  withKeysOf(
    spec,
    design,
    FILE_KEYS.filter((key) => takes(method, key)),
  );
