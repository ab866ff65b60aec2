/** Plots name their colours as CSS variables, so they follow the theme without being drawn again. */

/** What each variable becomes in a download or a report. The series are Okabe & Ito's, darkened to show on white. */
export const PRINT_COLOURS: Record<string, string> = {
  ink: '#1c2429',
  muted: '#55626b',
  surface: '#ffffff',
  'series-1': '#0067a5',
  'series-2': '#c85200',
  'series-3': '#00805e',
  'series-4': '#b04f8a',
  'series-5': '#a87400',
  'series-6': '#3d94c6',
  'series-7': '#5b4a9e',
  'series-8': '#595959',
};

export const SERIES_COUNT = 8;
export const INK = 'var(--ink)';
export const MUTED = 'var(--muted)';
export const SURFACE = 'var(--surface)';

/** The colour of the series with this index from 0. They repeat after eight, so more than that need panels. */
export const series = (index: number): string => `var(--series-${(Math.max(index, 0) % SERIES_COUNT) + 1})`;

/** For ordered values such as birth year, and for signed ones such as residuals. Both show on light and dark. */
export const SEQUENTIAL = ['#6a4c9c', '#3f6fb0', '#21918c', '#58ad55', '#c9a800'];
export const DIVERGING = ['#b35806', '#f1a340', '#e8e6e1', '#74add1', '#2166ac'];

/** Plot's `color` option for a ramp of these colours. */
export const rampScale = (colours: string[], from: number, to: number) => ({
  type: 'linear' as const,
  domain: colours.map((_, index) => from + ((to - from) * index) / (colours.length - 1)),
  range: colours,
  clamp: true,
});
