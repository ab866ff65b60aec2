/** The screen for lakes, years or other stocks. */
import type { RowOf } from 'annuli';
import { axis, level } from '../../../format.ts';
import type { Blocks, TableBlock, View } from '../../../method.ts';
import { excludedTable, exclusions } from '../../../results/outliers.ts';
import { rowsWhere } from '../../../rows.ts';
import { rankingBlocks } from '../comparisons.ts';
import { coefficientTable, estimateTables } from '../estimates.ts';
import { finding } from '../words.ts';
import { chosenStock, oneStockFigure, stocksFigure } from './curves.ts';
import { effectFigure, sideBySideFigure } from './parameters.ts';
import { effectsInWords } from './words.ts';

const ESTIMATES = ['own', 'ownLower', 'ownUpper', 'pooled', 'lower', 'upper', 'shrinkage', 'reason'];

const stockTable = (title: string, rows: RowOf<'mixed', 'stocks'>[], first: string[]): TableBlock<'mixed'> => ({
  kind: 'table',
  title,
  rows: rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key === 'estimate' ? 'pooled' : key, value])),
  ),
  source: 'stocks',
  columns: [...first, ...ESTIMATES],
});

export function stockBlocks(view: View<'mixed'>): Blocks<'mixed'> {
  const { result, form } = view;
  const { stocks = [], effects, effectPoints, stockPredictions, outliers } = result.tables;
  const chosen = chosenStock(view);
  return [
    stocksFigure(view),
    { kind: 'sentence', text: `${finding(result)} ${effectsInWords(result)}`.trim() },
    ...estimateTables(result, 'The typical stock', 'Variation between stocks'),
    { kind: 'statistics', keys: ['n', 'stocks', 'df', 'parameters', 'logLik', 'aic'] },
    ...rankingBlocks(view),
    effects && { kind: 'heading', text: 'Why do the stocks differ?' },
    effectPoints && effectFigure(result, effectPoints),
    effects && {
      kind: 'table',
      title: 'Effects of the predictors',
      note: `${level(result)} intervals, on ${result.statistics.df} degrees of freedom.`,
      rows: effects.map(({ term, level: category, ...row }) => ({ predictor: term, category, ...row })),
      source: 'effects',
      columns: ['parameter', 'predictor', 'category', 'baseline', 'step', 'change', 'lower', 'upper', 'p'],
    },
    { kind: 'heading', text: 'Single stocks' },
    sideBySideFigure(view),
    oneStockFigure(view, chosen),
    stockTable(`Estimates of ${chosen}`, rowsWhere(stocks, 'stock', chosen), ['parameter']),
    {
      ...stockTable('Estimates of every stock', stocks, ['stock', 'parameter', 'fish', 'ages']),
      note: `${level(result)} intervals.`,
    },
    stockPredictions && {
      kind: 'table',
      title: axis(result, 'length', 'Mean length of each stock at age'),
      note: 'Length, Lower and Upper are of the pooled curve.',
      rows: stockPredictions,
      source: 'stockPredictions',
    },
    outliers && {
      kind: 'table',
      title: 'Likely outliers',
      note: 'Check each against your records, and exclude it only if it is wrong.',
      rows: outliers,
      source: 'outliers',
      actions: exclusions(form, outliers),
    },
    excludedTable(view),
    { kind: 'heading', text: 'The fit in full' },
    coefficientTable(result),
  ];
}
