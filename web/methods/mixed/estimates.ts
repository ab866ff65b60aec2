/** The tables of estimates that tagged fish and stocks share. */
import type { ResultOf, Row } from 'annuli';
import { level } from '../../format.ts';
import type { TableBlock } from '../../method.ts';
import { parametersOf } from './terms.ts';

const limitsOf = (rows: Row[]): string[] => [
  'estimate',
  'se',
  'lower',
  'upper',
  ...(rows.some(({ supported }) => supported === false) ? ['supported'] : []),
];

export function estimateTables(
  result: ResultOf<'mixed'>,
  ofTypical: string,
  ofVariation: string,
): TableBlock<'mixed'>[] {
  const { estimates } = result.tables;
  const typical = [...parametersOf(result), 'shape'].flatMap((parameter) => {
    const rows = estimates.filter(({ name }) => name === parameter);
    const isCommon =
      result.tables.groups.length > 1 && rows.length > 0 && rows.every(({ estimate }) => estimate === rows[0].estimate);
    return isCommon ? [{ ...rows[0], group: 'all' }] : rows;
  });
  const variation = estimates.filter(({ supported }) => supported === undefined);
  const shared = { kind: 'table', note: `${level(result)} intervals.`, source: 'estimates' } as const;
  return [
    { ...shared, title: ofTypical, rows: typical, columns: ['name', 'group', ...limitsOf(typical)] },
    { ...shared, title: ofVariation, rows: variation },
  ];
}

export function coefficientTable(result: ResultOf<'mixed'>): TableBlock<'mixed'> {
  const { coefficients } = result.tables;
  return {
    kind: 'table',
    title: 'Coefficients',
    note: `${level(result)} intervals.`,
    rows: coefficients,
    source: 'coefficients',
    columns: ['parameter', 'term', 'level', 'centre', ...limitsOf(coefficients)],
  };
}
