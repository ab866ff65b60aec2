/** The help and the readable summary of `annuli sweep`. */
import { type Axis, quantityLabel, type SampleSize, type Sweep, usualRepeats } from '../sweep/index.ts';
import { groupedBy, significant } from '../sweep/statistics.ts';
import type { MethodDescription, Row, Value } from '../types.ts';
import { entryOf, section } from './help.ts';
import { warningLine } from './summary.ts';
import { layOut, printable, show, wrap } from './text.ts';

const QUESTIONS: Record<string, string> = {
  hauls: 'more hauls like yours',
  agedPerBin: 'more fish aged from the same catch',
  fish: 'more fish caught, with the rest of the design as it is',
  aged: 'more aged fish beside the tags',
};

export const sweepHelp = (description: MethodDescription): string =>
  [
    'Usage: annuli sweep [--method NAME] [--vary SETTING=A,B,...] [flags]\n' +
      '       annuli sweep DATA [--within K=10%] [flags]',
    wrap(
      'Simulates and fits again and again at each value of a setting, and gives bias, interval width and coverage. ' +
        'With DATA, a table or a saved analysis, it takes the flags of `annuli fit`, makes that fit the truth, and ' +
        'says how many fish a precision needs.',
      '',
    ),
    section('General', [
      [
        '--vary SETTING[=A,B,...]',
        'A setting below, or an option of the fit as in fit.interval. Default: the sample size.',
      ],
      ['--lines SETTING[=A,B,...]', 'A second setting, with a line for each value.'],
      ['--repeats N', `The samples at each value. Default: ${usualRepeats(description)}.`],
      [
        '--within NAME=AMOUNT',
        'Half the width wanted of an interval: K=10%, Linf=20 or ageAtLength@432=0.25. Default with DATA: K=10%.',
      ],
      ['--json', 'Print the sweep as JSON, and nothing else.'],
      ['--out DIR', 'Write result.json and a CSV file for each table.'],
      ['--workers N', 'The most workers to use. The result does not depend on it.'],
    ]),
    section('Without DATA', [
      ['--method NAME', 'Whose simulator to use. Default: curve. With --help, lists its settings.'],
      ['--spec FILE', 'Settings as JSON, with options of the fit under "fit". Flags override it.'],
      ['--fit-OPTION VALUE', 'An option of the fit, as in --fit-interval wald; or --fit and any of them as JSON.'],
    ]),
    section(`Settings of the ${description.name} simulator`, description.settings.map(entryOf)),
  ].join('\n\n');

const short = (value: Value | undefined, digits = 3): Value | undefined =>
  typeof value === 'number' ? significant(value, digits) : value;

const percent = (share: Value | undefined): Value | undefined =>
  typeof share === 'number' ? Number((100 * share).toFixed(1)) : share;

function quantityTable({ vary, lines }: Sweep, rows: Row[]): string {
  const { model, pooled } = rows[0];
  const title = `${quantityLabel(rows[0])}${model ? `, model ${model}` : ''}${Number(pooled) > 1 ? `, pooled over ${pooled} years or groups` : ''}`;
  const isUseful = (key: string): boolean => rows.some((row) => row[key]);
  const shown = rows.map((row) => ({
    ...(lines && { [lines.key]: row.line }),
    [vary.key]: row.value,
    ...(rows.some(({ n, value }) => n !== value) && { n: Math.round(Number(row.n)) }),
    truth: short(row.truth, 4),
    bias: short(row.bias),
    'bias%': percent(row.relativeBias),
    '(se)': percent(row.relativeBiasSe),
    width: short(row.width),
    'width%': percent(row.relativeWidth),
    '(se) ': percent(row.relativeWidthSe),
    ...(isUseful('open') && { 'open%': percent(row.open) }),
    'cover%': percent(row.coverage),
    ' (se)': percent(row.coverageSe),
  }));
  return `${printable(title)}\n${layOut(shown)}`;
}

function answerLines({ lines }: Sweep, answers: SampleSize[]): string[] {
  return answers.map(({ line, model, sentence, remark }) => {
    const which = [line !== undefined && `${lines?.key} ${line}`, answers.length > 1 && model && `model ${model}`];
    const prefix = which.filter(Boolean).join(', ');
    return `${wrap(`${prefix && `With ${prefix}: `}${sentence}`, '')}\n  ${wrap(remark, '  ')}`;
  });
}

export function sweepSummary(title: string, sweep: Sweep, answers: SampleSize[] = [], questions: Axis[] = []): string {
  const { method, vary, repeats, level, tables, warnings } = sweep;
  const settings = tables.truth
    ? tables.truth.filter(({ fromFit }) => fromFit).map(({ setting, value }) => [setting, value])
    : Object.entries(sweep.settings).filter(([key]) => ![vary.key, sweep.lines?.key, 'method'].includes(key));
  const pairs = settings.map(([key, value]) => `${key}=${show(value as Value)}`).join(', ');
  const others = questions
    .filter(({ key }) => key !== vary.key)
    .map(({ key }) => `--vary ${key} for ${QUESTIONS[key]}`);
  const troubled = tables.points.filter(({ refused, notConverged }) => refused || notConverged);
  const check = tables.check?.map((row) => ({
    quantity: quantityLabel(row),
    yours: short(row.ownWidth),
    simulated: short(row.width),
    ratio: short(row.ratio),
    near: row.near ? 'yes' : 'NO',
  }));
  const isSerious = warnings.some(({ severity }) => severity === 'serious');
  const parts = [
    `${printable(title)}: method ${method}, ${repeats} samples at each value${level === null ? '' : `, ${percent(level)} % intervals`}\n` +
      `${isSerious ? 'SERIOUS:  Read the warnings before you use this result.\n' : ''}Settings: ${wrap(pairs, ' '.repeat(10))}`,
    ...answerLines(sweep, answers),
    answers.length > 0 && others.length > 0 && wrap(`That is one question. Add ${others.join('; or ')}.`, ''),
    ...groupedBy(tables.summary, ({ name, at, model }) => [name, at, model]).map((rows) => quantityTable(sweep, rows)),
    wrap(
      'Bias is the mean error, and width the median of upper less lower limit; % is of the truth. Each (se) is the Monte Carlo error of the column before it.',
      '',
    ),
    check?.length && `Widths at your own sample size\n${layOut(check)}`,
    troubled.length > 0 &&
      `Samples refused, and fits not converged\n${layOut(troubled.map(({ value, line, refused, notConverged }) => ({ ...(sweep.lines && { [sweep.lines.key]: line }), [vary.key]: value, refused, notConverged })))}`,
    warnings.length > 0 && ['Warnings', ...warnings.map(warningLine)].join('\n'),
  ];
  return parts.filter(Boolean).join('\n\n');
}
