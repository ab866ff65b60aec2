/** Pieces of the reader's messages. */

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b and c", or "a, b and 7 more". `total` is for a list that was cut short already. */
export function listed(items: readonly string[], most = 12, total = items.length, last = 'and'): string {
  const shown = items.slice(0, most);
  if (total > shown.length) shown.push(`${(total - shown.length).toLocaleString('en')} more`);
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${last} ${shown.at(-1)}`;
}

/** "a, b or c". */
export function alternatives(items: readonly string[]): string {
  return listed(items, 40, items.length, 'or');
}

export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
}

/** "line 4", or "lines 4, 7-19 and 250 more", from lines in increasing order. */
export function lineList(lines: ArrayLike<number>): string {
  const runs: string[] = [];
  let next = 0;
  while (next < lines.length && runs.length < 10) {
    let last = next;
    while (lines[last + 1] === lines[last] + 1) last++;
    if (last === next + 1) last = next;
    runs.push(last === next ? `${lines[next]}` : `${lines[next]}-${lines[last]}`);
    next = last + 1;
  }
  return `${lines.length === 1 ? 'line' : 'lines'} ${listed(runs, runs.length, runs.length + lines.length - next)}`;
}

/** One spelling for text that looks the same: accents composed, invisible characters gone, single spaces. */
export function tidy(text: string): string {
  if (!/[^!-~]/.test(text)) return text;
  return text
    .normalize('NFC')
    .replace(/[\u200B\uFEFF]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}
