/** The legend is part of the SVG, so that a downloaded plot is complete. */
import type { LegendEntry, Ramp } from '../method.ts';
import { INK, SURFACE } from './colours.ts';
import { fitted, svgElement, textWidth } from './svg.ts';

const ROW = 21;
const SWATCH = 20;
const GAP = 16;
const RAMP_WIDTH = 110;

export const DASHES: Partial<Record<LegendEntry['mark'], string>> = { dashed: '5 3', dotted: '2 3' };

interface Item {
  width: number;
  parts: SVGElement[];
}

const label = (text: string, x: number): SVGElement => svgElement('text', { x, y: 4.5, fill: INK }, text);

function swatch({ colour, mark, opacity = 1 }: LegendEntry): SVGElement {
  if (mark === 'dot') return svgElement('circle', { cx: SWATCH / 2, r: 3.5, fill: colour, opacity });
  if (mark === 'band') return svgElement('rect', { y: -6, width: SWATCH, height: 12, fill: colour, opacity });
  if (mark === 'diamond')
    return svgElement('path', { d: `M${SWATCH / 2},-4.5l4.5,4.5l-4.5,4.5l-4.5,-4.5z`, fill: SURFACE, stroke: colour });
  if (mark === 'cross')
    return svgElement('path', { d: `M${SWATCH / 2 - 4},-4l8,8m0,-8l-8,8`, stroke: colour, 'stroke-width': 1.5 });
  const dashes = DASHES[mark] ?? 'none';
  return svgElement('line', { x2: SWATCH, stroke: colour, 'stroke-width': 2, 'stroke-dasharray': dashes, opacity });
}

function entryItem(entry: LegendEntry, most: number): Item {
  const text = fitted(entry.label, most - SWATCH - 6);
  return { width: SWATCH + 6 + textWidth(text), parts: [swatch(entry), label(text, SWATCH + 6)] };
}

function rampItem({ label: title, from, to, colours }: Ramp): Item {
  const start = textWidth(`${title}: ${from}`) + 6;
  const id = `ramp-${colours.join('').replace(/\W/g, '')}`;
  const gradient = svgElement('linearGradient', { id });
  gradient.append(
    ...colours.map((colour, index) =>
      svgElement('stop', { offset: index / (colours.length - 1), 'stop-color': colour }),
    ),
  );
  const bar = svgElement('rect', { x: start, y: -5, width: RAMP_WIDTH, height: 10, fill: `url(#${id})` });
  const end = start + RAMP_WIDTH + 6;
  return { width: end + textWidth(to), parts: [gradient, label(`${title}: ${from}`, 0), bar, label(to, end)] };
}

export function drawLegend(
  entries: LegendEntry[],
  ramp: Ramp | undefined,
  width: number,
): { group: SVGElement; height: number } {
  const items = [...entries.map((entry) => entryItem(entry, width - GAP)), ...(ramp ? [rampItem(ramp)] : [])];
  const group = svgElement('g', {});
  let [x, row] = [0, 0];
  for (const item of items) {
    if (x > 0 && x + item.width + GAP / 2 > width) [x, row] = [0, row + 1];
    const placed = svgElement('g', { transform: `translate(${x + 2},${row * ROW + ROW / 2})` });
    placed.append(...item.parts);
    group.append(placed);
    x += item.width + GAP;
  }
  return { group, height: items.length > 0 ? (row + 1) * ROW + 4 : 0 };
}
