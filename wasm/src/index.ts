/** The public library. docs/library.md describes it. */
export { type Analysis, isAnalysis, openAnalysis, saveAnalysis } from './analysis.ts';
export { type Coverage, type CoverageOptions, compareWithTruth, coverage } from './coverage.ts';
export { tableToCsv, toCsv } from './csv.ts';
export type { SimulatedTable } from './engine/simulating.ts';
export { fit } from './fit.ts';
export { describeMethod, METHODS, VERSION } from './methods.ts';
export { withOption } from './options.ts';
export { readTable, type TableSource } from './read.ts';
export { type Question, Refusal } from './refusal.ts';
export { columnNames, recogniseColumns } from './sample/columns.ts';
export { sampleOf } from './sample-of.ts';
export { simulate } from './simulate.ts';
export { distinctValues, isNumeric, previewRows, rowOfLine } from './table/inspect.ts';
export { checkSize, LIMITS, READ_OPTIONS, type ReadOptions, type Table, tableFromColumns } from './table/table.ts';
export { shapeOf } from './table/wide/layout.ts';
export type * from './types.ts';
export { usualDesign } from './usual-design.ts';
