/** Command-line flags. Every option that a method describes is a flag: `predict.ages` is `--predict-ages`. */
import { withOption } from '../options.ts';
import { Refusal } from '../refusal.ts';
import type { OptionDescription, Spec } from '../types.ts';

export interface Flag {
  name: string;
  /** Absent for a flag that stands alone. */
  value?: string;
}

export const flagName = (key: string): string =>
  key
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .replaceAll('.', '-')
    .toLowerCase();

const STAND_ALONE = new Set(['json', 'help', 'version']);

/** Which flags exist depends on `--method`, so words are split before they are checked. */
export function splitArguments(words: string[]): { positionals: string[]; flags: Flag[] } {
  const positionals: string[] = [];
  const flags: Flag[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] === '-h' ? '--help' : words[index];
    const [, name, attached] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (name === undefined) positionals.push(word);
    else if (attached !== undefined || STAND_ALONE.has(name)) flags.push({ name, value: attached });
    else flags.push({ name, value: words[index + 1]?.startsWith('--') ? undefined : words[++index] });
  }
  return { positionals, flags };
}

export function valueOfFlag({ name, value }: Flag): string {
  if (value === undefined) throw new Refusal(`The flag --${name} needs a value.`);
  return value;
}

/** The value of the last flag of that name. */
export function last(flags: Flag[], name: string): string | undefined {
  const flag = flags.findLast((each) => each.name === name);
  return flag && valueOfFlag(flag);
}

/** Text that is no number stays text, for the core to refuse by name. */
export const asNumber = (text: string): number | string =>
  text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;

export const asList = (text: string): string[] => (text === '' ? [] : text.split(',').map((item) => item.trim()));

function parseObject(flag: Flag): unknown {
  const text = valueOfFlag(flag);
  // Pairs such as Lr=432,K=0.2 spare the user JSON's quotes.
  if (/^\w+=/.test(text)) {
    const pairs = asList(text).map((pair) => pair.split('='));
    return Object.fromEntries(pairs.map(([key, value = '']) => [key, asNumber(value)]));
  }
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function parseValue(flag: Flag, type: OptionDescription['type']): unknown {
  if (type === 'flag') return { true: true, false: false }[flag.value ?? 'true'] ?? flag.value;
  if (type === 'section' && flag.value === undefined) return {};
  if (type === 'section' || type === 'json') return parseObject(flag);
  const text = valueOfFlag(flag);
  if (type === 'numbers') return asList(text).map(asNumber);
  if (type === 'names') return asList(text);
  return type === 'number' || type === 'integer' ? asNumber(text) : text;
}

export const optionOf = (flag: Flag, options: OptionDescription[]): OptionDescription | undefined =>
  options.find(({ key }) => flagName(key) === flagName(flag.name));

export function withFlag(spec: Spec, flag: Flag, options: OptionDescription[]): Spec {
  const option = optionOf(flag, options);
  if (!option) throw new Refusal(`There is no flag --${flag.name} here. Add --help to list the flags.`);
  const value = parseValue(flag, option.type);
  const earlier = spec[option.key];
  const merges = option.type === 'section' && typeof earlier === 'object' && typeof value === 'object';
  return withOption(spec, option.key, merges ? { ...earlier, ...value } : value);
}
