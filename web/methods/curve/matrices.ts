/** What the age-length key and the matrices for assessments share. */

export const SHADES = ['#d3e5f2', '#5ba3d0', '#0b559f'];

/** The cells that have each key, in the order in which the keys first stand. */
export function split<Cell>(cells: Cell[], keyOf: (cell: Cell) => unknown[]): Cell[][] {
  const parts = new Map<string, Cell[]>();
  for (const cell of cells) {
    const key = JSON.stringify(keyOf(cell));
    const part = parts.get(key) ?? [];
    part.push(cell);
    parts.set(key, part);
  }
  return [...parts.values()];
}
