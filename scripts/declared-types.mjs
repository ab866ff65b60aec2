// The TypeScript types of each method's spec and result, from the core's description of them.
const capitalised = (name) => name[0].toUpperCase() + name.slice(1);
const union = (texts) => texts.map((text) => `'${text}'`).join(' | ');
const member = (name, type, help, optional) => `/** ${help} */\n${name}${optional ? '?' : ''}: ${type};`;
const object = (members) => `{\n${members.join('\n').replace(/^/gm, '  ')}\n}`;

/** The options directly inside the section `prefix`. In a filled spec, those with a default are present. */
function optionsType(options, isFilled, prefix = '') {
  const own = options.filter(({ key }) => key.startsWith(prefix) && !key.slice(prefix.length).includes('.'));
  const optionMember = ({ key, type, choices, shape, help, default: fallback }) => {
    const name = choices?.length > 0 ? union(choices) : 'string';
    const types = {
      number: 'number',
      integer: 'number',
      flag: 'boolean',
      choice: name,
      numbers: 'number[]',
      names: isFilled ? `(${name})[]` : `(${name})[] | ${name}`,
      json: shape,
    };
    const text = type === 'section' ? optionsType(options, isFilled, `${key}.`) : types[type];
    const isPresent = isFilled && fallback !== undefined;
    // A section is copied into the filled spec as it was given, nulls and all.
    const mayBeNull = !isFilled || (prefix !== '' && !isPresent);
    return member(key.slice(prefix.length), mayBeNull ? `${text} | null` : text, help, !isPresent);
  };
  return object(own.map(optionMember));
}

const VALUE_TYPES = { text: 'string', flag: 'boolean' };

function rowType(columns) {
  const columnMember = ({ name, kind, meaning, optional, nullable }) =>
    name === '*'
      ? member('[column: string]', 'Value | undefined', meaning)
      : member(name, `${VALUE_TYPES[kind] ?? 'number'}${nullable ? ' | null' : ''}`, meaning, optional);
  return object(columns.map(columnMember));
}

// A category may be a list of names. Any stricter type would keep a SpecOf or a ResultOf from passing as a Spec or a
// Result, whose columns programs read as `string | null`.
const roleType = ({ kind }) => (kind === 'category' ? 'any' : 'string | null');

function methodTypes({ name, roles, options, settings, statistics, subsetStatistics, tables }) {
  const tableMember = (table) => member(table.name, `${rowType(table.columns)}[]`, table.meaning, table.optional);
  const parts = {
    columns: object(roles.map((role) => member(role.name, roleType(role), role.help, true))),
    options: optionsType(options, false),
    filledOptions: optionsType(options, true),
    settings: optionsType(settings, false),
    statistics: rowType(statistics),
    subsetStatistics: rowType(subsetStatistics),
    tables: object(tables.map(tableMember)),
  };
  const alias = (part) => capitalised(name) + capitalised(part);
  return {
    aliases: Object.entries(parts).map(([part, type]) => `type ${alias(part)} = ${type};`),
    entry: `${name}: ${object(Object.keys(parts).map((part) => `${part}: ${alias(part)};`))};`,
  };
}

export function declaredTypes(descriptions) {
  const methods = descriptions.map(methodTypes);
  return `${[
    '// Made by the build, from the options and tables that core/api declares.',
    "import type { Prior, Value } from './values.ts';",
    ...methods.flatMap(({ aliases }) => aliases),
    `export interface Methods ${object(methods.map(({ entry }) => entry))}`,
  ].join('\n\n')}\n`;
}
