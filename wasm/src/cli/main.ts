#!/usr/bin/env node
import { VERSION } from '../methods.ts';
import { type Question, Refusal } from '../refusal.ts';
import { fitCommand, simulateCommand } from './commands.ts';
import { flagName, splitArguments } from './flags.ts';
import { overview } from './help.ts';
import { sweepCommand } from './sweep.ts';
import { printable } from './text.ts';

async function output(words: string[]): Promise<string> {
  const { positionals, flags } = splitArguments(words);
  const [command, ...rest] = positionals;
  if (flags.some(({ name }) => name === 'version')) return `${VERSION}\n`;
  if (command === 'fit') return fitCommand(rest, flags);
  if (command === 'simulate') return simulateCommand(rest, flags);
  if (command === 'sweep') return sweepCommand(rest, flags);
  if (command === undefined || command === 'help') return `${overview()}\n`;
  throw new Refusal(`There is no command "${command}". The commands are fit, simulate and sweep.`);
}

function answersAsFlags({ about, key, answers, remedy, remedyLabel }: Question): string[] {
  const quoted = (text: string): string => (/^[\w=.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const flag = (value: string): string =>
    about === 'filter' ? `--filter ${quoted(`${key}=${value}`)}` : `--${flagName(key)} ${quoted(value)}`;
  return [
    'Add one of:',
    ...(remedy ? [`  ${remedy.by.map((name) => `--by ${quoted(name)}`).join(' ')}   ${remedyLabel}`] : []),
    ...answers.map(({ label, value }) => `  ${flag(String(value))}   ${label === value ? '' : label}`.trimEnd()),
  ];
}

// A reader such as `head` may close the pipe before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  process.stdout.write(await output(process.argv.slice(2)));
} catch (error) {
  const refusal = error instanceof Refusal ? error : undefined;
  const lines = [`annuli: ${(error as Error).message}`, ...(refusal?.question ? answersAsFlags(refusal.question) : [])];
  console.error(lines.map(printable).join('\n'));
  process.exitCode = refusal ? 2 : 1;
}
