const TYPES = { text: 'string', flag: 'boolean' };
const WHOLE = ['index', 'year'];

function faultsOfRows(name, rows, columns) {
  const faults = new Set();
  const others = columns.find((column) => column.name === '*');
  for (const row of rows) {
    for (const column of columns) {
      if (column !== others && !column.optional && !(column.name in row))
        faults.add(`${name}.${column.name} is absent`);
    }
    for (const [key, value] of Object.entries(row)) {
      const column = columns.find((each) => each.name === key) ?? others;
      const isOfKind = (kind) =>
        typeof value === (TYPES[kind] ?? 'number') && (!WHOLE.includes(kind) || Number.isInteger(value));
      if (!column) faults.add(`${name}.${key} is not declared`);
      else if (value === null ? !column.nullable : !isOfKind(column.kind))
        faults.add(`${name}.${key} is ${value === null ? 'null' : `no ${column.kind}`}`);
    }
  }
  return [...faults];
}

/** The ways in which a result departs from its method's description. */
export function departures(result, { statistics, subsetStatistics, tables }) {
  const ofTable = ([name, rows]) => {
    const table = tables.find((each) => each.name === name);
    // Among the other columns of `subsets` are labels and the method's statistics, which may be text.
    const isText = (key) => name === 'subsets' && rows.some((row) => typeof row[key] === 'string');
    const texts = Object.keys(rows[0] ?? {})
      .filter(isText)
      .map((key) => ({ name: key, kind: 'text', nullable: true }));
    return table ? faultsOfRows(name, rows, [...table.columns, ...texts]) : [`${name} is not declared`];
  };
  return [
    ...faultsOfRows('statistics', [result.statistics], result.tables.subsets ? subsetStatistics : statistics),
    ...Object.entries(result.tables).flatMap(ofTable),
    ...tables.filter(({ name, optional }) => !optional && !result.tables[name]).map(({ name }) => `${name} is absent`),
  ];
}
