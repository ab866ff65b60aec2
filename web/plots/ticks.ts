/** Ticks for an axis of years or whole ages: no fractions, no thousands separator, and `spacing` pixels apart or more. */
export function wholeTicks(from: number, to: number, width: number, spacing = 64) {
  const step = [1, 2, 5, 10, 20].find((each) => ((to - from) / each) * spacing < width - 70) ?? 50;
  const first = Math.ceil(from / step) * step;
  const ticks = Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, index) => first + index * step);
  return { ticks: ticks.length > 0 ? ticks : [from, to], tickFormat: 'd' };
}
