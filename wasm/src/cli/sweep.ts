/** `annuli sweep`: from a simulator's settings, or from the fit of a data file. */
import { toCsv } from '../csv.ts';
import { fit } from '../fit.ts';
import { describeMethod } from '../methods.ts';
import { Refusal } from '../refusal.ts';
import {
  type Axis,
  isSampleSize,
  type Precision,
  type Sweep,
  type SweepOptions,
  type SweepProgress,
  sampleSize,
  settingsFromFit,
  sweep,
  sweepFromFit,
} from '../sweep/index.ts';
import type { MethodDescription, OptionDescription, Spec, Value } from '../types.ts';
import { tableAndSpec } from './commands.ts';
import { readSpec, writeFolder } from './files.ts';
import { asList, asNumber, type Flag, flagName, last, withFlag } from './flags.ts';
import { sweepHelp, sweepSummary } from './sweep-text.ts';

const OWN_FLAGS = ['vary', 'lines', 'repeats', 'within', 'json', 'out', 'workers'];
/** The shell's code for a program that Ctrl-C stopped. */
const INTERRUPTED = 130;

/** What is to be swept, once the flags are read. */
interface Study {
  title: string;
  description: MethodDescription;
  precision?: Precision;
  /** Other sizes that the user may want to vary. */
  questions?: Axis[];
  run(options: SweepOptions): Promise<Sweep>;
}

const asValue = (text: string): Value => (['true', 'false'].includes(text) ? text === 'true' : asNumber(text));

/** `fish=100,200`, or `fish` alone. A key may be spelt as its flag is. */
function axisOf(text: string | undefined, { settings, options }: MethodDescription): Axis | undefined {
  if (text === undefined) return undefined;
  const [name, values] = text.split(/=(.*)/s);
  const keys = [...settings.map(({ key }) => key), ...options.map(({ key }) => `fit.${key}`)];
  const key = keys.find((each) => flagName(each) === flagName(name)) ?? name;
  return { key, ...(values !== undefined && { values: asList(values).map(asValue) }) };
}

/** `K=10%`, `Linf=20` or `ageAtLength@432=0.25`. */
function precisionOf(text: string | undefined): Precision | undefined {
  if (text === undefined) return undefined;
  const [, name, at, amount, percent] = /^(\w+)(?:@([\d.]+))?=\s*([\d.]+)\s*(%?)$/.exec(text) ?? [];
  if (!(Number(amount) > 0))
    throw new Refusal(`The flag --within takes a quantity and a precision, as in K=10% or Linf=20, not "${text}".`);
  return { name, ...(at && { at: Number(at) }), within: Number(amount) / (percent ? 100 : 1), absolute: !percent };
}

async function simulatorStudy(flags: Flag[], precision?: Precision): Promise<Study> {
  const file = last(flags, 'spec');
  const given = file === undefined ? {} : await readSpec(file);
  const method = last(flags, 'method') ?? given.method ?? 'curve';
  const description = await describeMethod(method);
  const known: OptionDescription[] = [
    ...description.settings,
    { key: 'fit', type: 'section', help: '' },
    ...description.options.map((option) => ({ ...option, key: `fit.${option.key}` })),
  ];
  const { fit: spec, ...settings } = flags
    .filter(({ name }) => !['method', 'spec', 'help'].includes(name))
    .reduce((all: Spec, flag) => withFlag(all, flag, known), { ...given, method });
  if (spec !== undefined && typeof spec !== 'object') throw new Refusal('The flag --fit takes options as JSON.');
  const run = (options: SweepOptions) => sweep(settings, { ...options, spec: spec as Spec });
  return { title: 'Simulated fish', description, precision, run };
}

async function ownStudy(positionals: string[], flags: Flag[], workers?: number, asked?: Precision): Promise<Study> {
  if (positionals.length > 1)
    throw new Refusal('Name one data file at most, before the flags: annuli sweep [DATA] [flags].');
  const { table, spec } = await tableAndSpec(positionals, flags);
  const result = await fit(table, spec, { workers });
  const stock = await settingsFromFit(table, result);
  const precision = asked ?? stock.precision;
  return {
    title: `The fit of ${table.name} as the truth`,
    description: await describeMethod(result.method),
    precision,
    questions: stock.questions,
    run: (options) => sweepFromFit(stock, { ...options, precision }),
  };
}

/** Counts on a terminal. Ctrl-C gives the repeats that are finished. */
async function interruptibly(study: Study, options: SweepOptions): Promise<Sweep> {
  const controller = new AbortController();
  const stop = (): void => controller.abort(new Error('Stopped before any repeat was finished.'));
  const status = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  let latest: SweepProgress | undefined;
  const onProgress = (progress: SweepProgress): void => {
    latest = progress;
    status(`${progress.done} of ${progress.total} fits. Ctrl-C stops, and gives the results so far.`);
  };
  process.once('SIGINT', stop);
  try {
    return await study.run({ ...options, signal: controller.signal, onProgress });
  } catch (error) {
    const soFar = controller.signal.aborted && latest?.partial();
    if (!soFar) throw error;
    process.exitCode = INTERRUPTED;
    const message = `The sweep was stopped, so each point has only ${soFar.repeats} of its repeats.`;
    return { ...soFar, warnings: [{ code: 'stopped', severity: 'caution', message }, ...soFar.warnings] };
  } finally {
    process.off('SIGINT', stop);
    status('');
  }
}

export async function sweepCommand(positionals: string[], flags: Flag[]): Promise<string> {
  const text = (name: string): string | undefined => last(flags, name);
  const has = (name: string): boolean => flags.some((flag) => flag.name === name);
  if (has('help')) return `${sweepHelp(await describeMethod(text('method') ?? 'curve'))}\n`;
  for (const name of ['vary', 'lines', 'within']) {
    if (flags.filter((flag) => flag.name === name).length > 1)
      throw new Refusal(
        `Give --${name} once. A sweep has one --vary, one --lines for a second setting, and one --within.`,
      );
  }
  const [repeats, workers] = ['repeats', 'workers'].map((name) =>
    has(name) ? (asNumber(text(name) ?? '') as number) : undefined,
  );
  const [asked, out] = [precisionOf(text('within')), text('out')];
  const rest = flags.filter(({ name }) => !OWN_FLAGS.includes(name));
  const study = await (positionals.length > 0
    ? ownStudy(positionals, rest, workers, asked)
    : simulatorStudy(rest, asked));
  const [vary, lines] = ['vary', 'lines'].map((name) => axisOf(text(name), study.description));
  if (asked && vary && !isSampleSize(vary.key))
    throw new Refusal(`The flag --within asks for a sample size, so it does not go with a sweep of "${vary.key}".`);

  const found = await interruptibly(study, { vary, lines, repeats, workers });
  const { precision } = study;
  const answers = precision && isSampleSize(found.vary.key) ? sampleSize(found, precision) : undefined;
  const tables = { ...found.tables, ...(answers && { answers }) };
  const json = `${JSON.stringify({ ...found, ...(answers && { precision }), tables })}\n`;
  if (out !== undefined) {
    const warnings = found.warnings.map(({ code, message, severity }) => ({ code, message, severity }));
    const files = Object.entries({ ...tables, warnings }).map(([name, rows]) => [`${name}.csv`, toCsv(rows)]);
    await writeFolder(out, { 'result.json': json, ...Object.fromEntries(files) }, [
      positionals[0],
      text('aged'),
      text('spec'),
    ]);
  }
  return has('json') ? json : `${sweepSummary(study.title, found, answers, study.questions)}\n`;
}
