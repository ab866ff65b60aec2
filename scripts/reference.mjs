// Rewrites docs/results.md from the tables that the core declares: node scripts/reference.mjs
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildAll, describeAll } from './build.mjs';
import { isMain, root } from './shell.mjs';

const INTRODUCTION = `# Statistics and tables

Every field of a result, by method. \`npm run docs\` writes this page from the declarations in \`core/api\`.

A \`length\` or an \`age\` is in the unit of your file, and a \`parameter\` in the unit of whatever the row names. An
\`index\` is a whole number that names something. What is \`optional\` is absent where it does not apply. \`or null\` marks
a number that may not exist. With [\`by\`](subsets.md), the rows of every table also have \`by\`.`;

function columnLines(columns) {
  const line = ({ name, kind, meaning, optional, nullable }) =>
    `| ${name === '*' ? 'the others' : `\`${name}\``} | ${optional ? 'optional ' : ''}${kind}${nullable ? ' or null' : ''} | ${meaning} |`;
  return [
    '| Field | Kind | Meaning |',
    '| --- | --- | --- |',
    ...columns.filter(({ name, optional }) => name !== 'by' || !optional).map(line),
  ].join('\n');
}

/** A table with the columns of an earlier one refers to it. */
function tableSection(table, earlier) {
  const twin = earlier.find(({ columns }) => JSON.stringify(columns) === JSON.stringify(table.columns));
  const row = `A row: ${table.meaning[0].toLowerCase()}${table.meaning.slice(1)}`;
  return [
    `### \`${table.name}\`${table.optional ? ' (optional)' : ''}`,
    twin ? `${row} The fields are those of \`${twin.name}\`.` : `${row}\n\n${columnLines(table.columns)}`,
  ];
}

export function resultsPage(descriptions) {
  const isShared = ({ name }) => name === 'skipped' || name === 'subsets';
  const methodSection = ({ name, statistics, tables }) => [
    `## [\`${name}\`](methods/${name}.md)`,
    '### Statistics',
    columnLines(statistics),
    ...tables.flatMap((table, index) => (isShared(table) ? [] : tableSection(table, tables.slice(0, index)))),
  ];
  const [{ tables, subsetStatistics }] = descriptions;
  const shared = [
    '## Every method',
    ...tables.filter(isShared).flatMap((table) => tableSection(table, [])),
    '### Statistics with `by`',
    columnLines(subsetStatistics),
  ];
  return `${[INTRODUCTION, ...shared, ...descriptions.flatMap(methodSection)].join('\n\n')}\n`;
}

if (isMain(import.meta)) {
  await buildAll();
  writeFileSync(join(root, 'docs/results.md'), resultsPage(await describeAll()));
}
