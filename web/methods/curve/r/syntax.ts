/** Values as R writes them. */

const VALUES_A_LINE = 20;

/** All but plain characters are escaped, so that a label is a string to R whatever it holds and however the file is read. */
export const quoted = (text: string): string =>
  `"${text.replace(/[^\w .,:;()/+-]/gu, (character) => `\\U{${Math.max(character.codePointAt(0) ?? 0, 1).toString(16)}}`)}"`;

export function vector(values: (string | number)[]): string {
  const lines = Array.from({ length: Math.ceil(values.length / VALUES_A_LINE) }, (_, line) =>
    values.slice(line * VALUES_A_LINE, (line + 1) * VALUES_A_LINE).join(', '),
  );
  return `c(${lines.join(',\n    ')})`;
}
