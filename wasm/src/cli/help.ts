import { METHODS, VERSION } from '../methods.ts';
import { takesTags } from '../sample/tag-layout.ts';
import { READ_OPTIONS } from '../table/table.ts';
import type { MethodDescription, OptionDescription } from '../types.ts';
import { flagName } from './flags.ts';
import { wrap } from './text.ts';

type Entry = [flag: string, meaning: string];

const FLAG_WIDTH = 30;

const PLACEHOLDERS: Record<OptionDescription['type'], string> = {
  number: 'NUMBER',
  integer: 'N',
  flag: '[true|false]',
  choice: 'NAME',
  numbers: 'A,B,...',
  names: 'A,B,...',
  section: '[KEY=VALUE,...]',
  json: 'VALUE',
};

export function entryOf({ key, type, help, choices, default: fallback }: OptionDescription): Entry {
  const among = choices?.length ? ` From: ${choices.join(', ')}.` : '';
  const usual = fallback === undefined ? '' : ` Default: ${fallback}.`;
  return [`--${flagName(key)} ${PLACEHOLDERS[type]}`, help + among + usual];
}

export function section(title: string, entries: Entry[]): string {
  const indent = ' '.repeat(FLAG_WIDTH + 2);
  const line = ([flag, meaning]: Entry): string =>
    `  ${flag.length < FLAG_WIDTH ? flag.padEnd(FLAG_WIDTH) : `${flag}\n${indent}`}${wrap(meaning, indent)}`;
  return [title, ...entries.map(line)].join('\n');
}

const methodEntry: Entry = [
  '--method NAME',
  `From: ${METHODS.join(', ')}. Default: curve, or increment to fit tags without ages. With --help, lists its flags.`,
];

const agedEntry: Entry = [
  '--aged FILE',
  'Aged fish to fit with the pairs. --age and --length then name its columns, and --aged-sheet, --aged-decimal and so on say how to read it.',
];

export const overview = (): string => `Annuli ${VERSION}: growth-curve fitting for fisheries scientists.

Usage:
  annuli fit DATA [flags]       Fit a table of aged or tagged fish, or a saved analysis.
  annuli simulate [flags]       Write simulated fish as CSV.
  annuli sweep [DATA] [flags]   Bias, width and coverage against a setting; with DATA, how many fish to age.
  annuli COMMAND --help         List the flags; add --method NAME for those of a method.
  annuli --version

Example:
  annuli fit fish.csv --group Sex --filter Year=2012 --predict-lengths 432

The exit code is 0 with a result, 2 when the input is refused, and 1 on a fault.`;

export const fitHelp = ({ name, roles, options }: MethodDescription): string =>
  [
    'Usage: annuli fit DATA [--spec SPEC.json] [--json] [--out DIR] [flags]',
    section('General', [
      methodEntry,
      ['--spec FILE', 'Options as JSON. Flags override it.'],
      ['--json', 'Print the result as JSON, and nothing else.'],
      ['--out DIR', 'Write result.json and a CSV file for each table.'],
      ['--filter COLUMN=A,B', 'Keep the rows with one of these values. Repeat it for more columns.'],
      [
        "--filter 'COLUMN>=A'",
        'Keep a range of numbers or of dates such as 2012-06-30; also <=, > and <. With !=, leave values out.',
      ],
      ['--by COLUMN,...', 'Fit each value, or each combination of values, apart.'],
      ['--exclude LINE,LINE', 'Leave out these lines of the file.'],
      [
        '--units ROLE=UNIT,...',
        'The units of age, length and weight, where the header gives none: length=mm,weight=g.',
      ],
      ...(takesTags(roles) ? [agedEntry] : []),
      ['--workers N', 'The most workers to use. The result does not depend on it.'],
    ]),
    section(
      'Columns (recognised from the header, unless marked *; an empty name turns one off)',
      roles.map((role) => [
        `--${flagName(role.name)} COLUMN${role.kind === 'category' ? ',...' : ''}${role.need === 'named' ? ' *' : ''}`,
        role.help,
      ]),
    ),
    section(`Options of the ${name} method`, options.map(entryOf)),
    section('Reading the file (found out when not given)', READ_OPTIONS.map(entryOf)),
  ].join('\n\n');

export const simulateHelp = ({ name, settings }: MethodDescription): string =>
  [
    'Usage: annuli simulate [--spec SETTINGS.json] [--out DIR] [flags]',
    section('General', [
      methodEntry,
      ['--spec FILE', 'Settings as JSON. Flags override it.'],
      ['--out DIR', 'Write the fish, truth.csv, and spec.json for `annuli fit`, instead of printing the fish.'],
    ]),
    section(`Settings of the ${name} simulator`, settings.map(entryOf)),
  ].join('\n\n');
