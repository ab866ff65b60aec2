import { holdsTags } from './sample/holds-tags.ts';
import type { Table } from './table/table.ts';

/** The method to open a table in: `increment` for pairs, and for capture histories without ages; otherwise `curve`. */
export const usualMethod = (table: Table): 'curve' | 'increment' => (holdsTags(table) ? 'increment' : 'curve');
