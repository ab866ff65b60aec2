/** Shared by the reader's tests. Every table in them is made up. */
import { prepareSample } from '../../wasm/src/sample/prepare.ts';
import { skippedWarnings } from '../../wasm/src/sample/skipped.ts';
import { readArchive } from '../../wasm/src/table/read-archive.ts';
import { readText } from '../../wasm/src/table/read-text.ts';
import { openOtherFormat } from '../../wasm/src/table/workbook/other-formats.ts';

const role = (name, kind, need, oneOf?) => ({ name, kind, need, help: '', oneOf });
const MEASURES = [role('age', 'number', 'required'), role('length', 'number', 'required')];
export const CURVE = [
  ...MEASURES,
  role('count', 'number', 'recognised'),
  role('group', 'category', 'named'),
  role('sd', 'number', 'recognised'),
  role('id', 'category', 'recognised'),
];
export const TAGGED = [role('id', 'category', 'required'), ...MEASURES];
export const SURVEY = [
  ...MEASURES,
  role('quarter', 'number', 'required', 'time'),
  role('month', 'number', 'required', 'time'),
  role('date', 'date', 'required', 'time'),
];
export const INCREMENT = [
  ...['releaseLength', 'recaptureLength', 'timeAtLiberty', 'length', 'age', 'year', 'count'].map((name) =>
    role(name, 'number', 'recognised'),
  ),
  ...['releaseDate', 'recaptureDate', 'date'].map((name) => role(name, 'date', 'recognised')),
  role('id', 'category', 'recognised'),
  role('group', 'category', 'named'),
  role('cluster', 'category', 'named'),
];

export const utf8 = (text) => new TextEncoder().encode(text);
export const read = (file, options = {}) => readText(typeof file === 'string' ? utf8(file) : file, options, () => {});
export const unpack = (bytes, options = {}) => readArchive(bytes, options, () => {}, openOtherFormat);
export const names = (table) => table.columns.map(({ name }) => name);

/** What a fit would get from a table or its text, as plain arrays by role, with all that the user would be told. */
export function sampleOf(source, { roles = CURVE, extras = [], ...spec } = {}) {
  const table = typeof source === 'string' ? read(source) : source;
  const { sample, skipped, warnings, columns, units } = prepareSample(table, { roles, extras, ...spec });
  const told = [...table.warnings, ...warnings, ...skippedWarnings(skipped)];
  const all = [...sample.roles, ...sample.extras];
  return {
    ...Object.fromEntries(all.map(({ key, values, labels }) => [key, Array.from(values, (v) => labels[v] ?? v)])),
    labels: Object.fromEntries(all.map(({ key, labels }) => [key, labels])),
    lines: [...sample.lines],
    libertyUnit: sample.roles.find(({ key }) => key === 'timeAtLiberty')?.unit,
    skipped: Object.fromEntries(skipped.map(({ reason, lines }) => [reason, [...lines]])),
    codes: told.map(({ code }) => code),
    told: told.map(({ message }) => message).join('\n'),
    warning: (wanted) => told.find(({ code }) => code === wanted),
    columns,
    units,
  };
}

/** The Refusal that the work throws. */
export async function refusalOf(work) {
  try {
    await work();
  } catch (error) {
    if (error.name === 'Refusal') return error;
    throw error;
  }
  throw new Error('Nothing was refused.');
}

export const answers = (refusal) => refusal.question.answers.map(({ value }) => value);
