/** Chooses among the sheets of a workbook or the tables in a zip. */
import { Refusal } from '../refusal.ts';
import { alternatives, quoted } from './wording.ts';

export interface Sheets {
  /** "sheet" or "file". */
  noun: string;
  names: string[];
  /** Whether its header names an age and a length. */
  holdsFish: (name: string) => boolean;
}

function askForSheet(problem: string, names: string[]): Refusal {
  return new Refusal(`${problem} Set the option sheet to ${alternatives(names.map(quoted))}.`, {
    about: 'read',
    key: 'sheet',
    answers: names.map((name) => ({ label: name, value: name })),
  });
}

/** The one that was asked for, or the only one with ages and lengths. Anything else is for the user to say. */
export function chooseSheet({ noun, names, holdsFish }: Sheets, wanted?: string): { name: string; note?: string } {
  if (wanted !== undefined) {
    const fold = (name: string) => name.trim().toLowerCase();
    const name = names.find((one) => one === wanted) ?? names.find((one) => fold(one) === fold(wanted));
    if (name === undefined) throw askForSheet(`There is no ${noun} with data that is called ${quoted(wanted)}.`, names);
    return { name };
  }
  if (names.length === 1) return { name: names[0] };
  const likely = names.filter(holdsFish);
  if (likely.length !== 1) throw askForSheet(`Several ${noun}s could hold the data, and one is read at a time.`, names);
  const others = alternatives(names.filter((name) => name !== likely[0]).map(quoted));
  return {
    name: likely[0],
    note: `The ${noun} ${quoted(likely[0])} was read, as the only one with ages and lengths. The option sheet can choose ${others} instead.`,
  };
}
