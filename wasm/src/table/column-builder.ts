/**
 * Collects a column's cells. The hash table lives in typed arrays because a Map of five million tag numbers takes ten
 * times the memory, and its keys would keep the decoded file alive.
 */
import { type Column, MISSING, NUMBER } from './column.ts';

export type Cell = string | number;

type Growable = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float64Array;

export function grown<T extends Growable>(array: T, least: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(least, array.length * 2));
  larger.set(array);
  return larger;
}

const double = new Float64Array(1);
const doubleHalves = new Int32Array(double.buffer);
const FNV_PRIME = 0x01000193;

function scramble(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return mixed ^ (mixed >>> 13);
}

/** Spelled entries are left as TEXT, as by `ColumnBuilder.finish`. */
export function columnOf(name: string, cells: ArrayLike<Cell | null>, unit?: string): Column {
  const builder = new ColumnBuilder();
  for (let row = 0; row < cells.length; row++) builder.set(row, cells[row] ?? '');
  const column = builder.finish(name, cells.length);
  return unit ? { ...column, unit } : column;
}

/** A column of text, in which each row has the label of its code. Equal lists of labels give equal entries. */
export function labelledColumn(name: string, labels: string[], codes: ArrayLike<number>): Column {
  const column = columnOf(name, labels);
  const entries = new (column.codes.constructor as new (length: number) => Column['codes'])(codes.length);
  for (let row = 0; row < codes.length; row++) entries[row] = column.codes[codes[row]];
  return { ...column, codes: entries };
}

export class ColumnBuilder {
  private codes: Column['codes'] = new Uint8Array(16);
  private characters: Uint8Array | Uint16Array = new Uint8Array(16);
  private bounds = new Uint32Array(9);
  /** Of the entries that came as numbers, which are those without a spelling. It does not grow for text. */
  private numbers = new Float64Array(8);
  private hashes = new Int32Array(8);
  private slots = new Uint32Array(16);
  /** Entry 0 is the empty cell, which is what a row holds until it is set. */
  private entries = 1;

  set(row: number, cell: Cell): void {
    if (cell === '') return;
    const entry = typeof cell === 'string' ? this.textEntry(cell) : this.numberEntry(cell);
    if (row >= this.codes.length) this.codes = grown(this.codes, row + 1);
    this.codes[row] = entry;
  }

  /** Gives the row the cell of the row above, without looking it up. */
  repeat(row: number): void {
    if (row >= this.codes.length) this.codes = grown(this.codes, row + 1);
    this.codes[row] = this.codes[row - 1];
  }

  /** Spelled entries are left as TEXT, for `parseColumns` to sort out. */
  finish(name: string, rows: number): Column {
    const { entries, bounds } = this;
    const numbers = new Float64Array(entries).fill(Number.NaN);
    const kinds = new Uint8Array(entries);
    kinds[0] = MISSING;
    for (let entry = 1; entry < entries; entry++) {
      if (bounds[entry] < bounds[entry + 1]) continue;
      kinds[entry] = NUMBER;
      numbers[entry] = this.numbers[entry];
    }
    const characters = this.characters.subarray(0, bounds[entries]);
    const pieces: string[] = [];
    for (let at = 0; at < characters.length; at += 8192) {
      pieces.push(Reflect.apply(String.fromCharCode, null, characters.subarray(at, at + 8192)));
    }
    const codes = (rows > this.codes.length ? grown(this.codes, rows) : this.codes).slice(0, rows);
    return { name, codes, text: pieces.join(''), bounds: bounds.slice(0, entries + 1), kinds, numbers };
  }

  private textEntry(text: string): number {
    const { length } = text;
    let hash = length;
    for (let i = 0; i < length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), FNV_PRIME);
    hash = scramble(hash);
    const { slots, bounds, characters, hashes } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (hashes[entry] !== hash) continue;
      const start = bounds[entry];
      if (bounds[entry + 1] - start !== length) continue;
      let i = 0;
      while (i < length && characters[start + i] === text.charCodeAt(i)) i++;
      if (i === length) return entry;
    }
    return this.addEntry(slot, hash, text);
  }

  private numberEntry(value: number): number {
    if (!Number.isFinite(value)) return Number.isNaN(value) ? 0 : this.textEntry(String(value));
    double[0] = value + 0; // Adding zero turns -0 into 0.
    const hash = scramble(Math.imul(scramble(doubleHalves[1]), FNV_PRIME) ^ doubleHalves[0]);
    const { slots, numbers, bounds } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (numbers[entry] === value && bounds[entry] === bounds[entry + 1]) return entry;
    }
    if (this.entries >= numbers.length) this.numbers = grown(numbers, this.entries + 1);
    this.numbers[this.entries] = double[0];
    return this.addEntry(slot, hash, '');
  }

  private addEntry(slot: number, hash: number, text: string): number {
    const entry = this.entries++;
    if (entry === this.hashes.length) {
      this.hashes = grown(this.hashes, 0);
      this.bounds = grown(this.bounds, 0);
    }
    if (entry === 0x100) this.codes = new Uint16Array(this.codes);
    if (entry === 0x10000) this.codes = new Uint32Array(this.codes);
    const start = this.bounds[entry];
    if (start + text.length > this.characters.length) this.characters = grown(this.characters, start + text.length);
    for (let i = 0; i < text.length; i++) {
      const character = text.charCodeAt(i);
      if (character > 0xff && this.characters instanceof Uint8Array) this.characters = new Uint16Array(this.characters);
      this.characters[start + i] = character;
    }
    this.bounds[entry + 1] = start + text.length;
    this.hashes[entry] = hash;
    this.slots[slot] = entry;
    if (this.entries * 2 > this.slots.length) this.rehash();
    return entry;
  }

  private rehash(): void {
    const slots = new Uint32Array(this.slots.length * 2);
    const mask = slots.length - 1;
    for (let entry = 1; entry < this.entries; entry++) {
      let slot = this.hashes[entry] & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = entry;
    }
    this.slots = slots;
  }
}
