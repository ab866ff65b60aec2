/** Lays a figure's legend and panels out as one SVG. */
import { type PlotOptions, plot } from '@observablehq/plot';
import type { FigureBlock } from '../method.ts';
import { INK } from './colours.ts';
import { drawLegend } from './legend.ts';
import { FONT, FONT_SIZE, fitted, svgElement } from './svg.ts';

const NARROWEST_PANEL = 230;
const TITLE_HEIGHT = 20;
const AXIS = { labelAnchor: 'center', labelArrow: 'none', tickSize: 4, line: true } as const;

function drawPanel({ title, ...options }: PlotOptions, width: number): SVGSVGElement {
  const svg = plot({
    width,
    height: Math.round(Math.min(Math.max(0.58 * width, width > 300 ? 260 : 200), 470)),
    marginLeft: 65,
    marginBottom: 44,
    marginTop: 12,
    marginRight: 16,
    r: { type: 'identity' },
    ...options,
    x: { ...AXIS, labelOffset: 38, tickSpacing: 70, ...options.x },
    y: { ...AXIS, grid: true, tickSpacing: 44, ...options.y },
  }) as SVGSVGElement;
  // The content security policy forbids Plot's style element, and its labels are not allowed on elements with no role.
  svg.querySelector('style')?.remove();
  for (const labelled of svg.querySelectorAll('[aria-label]')) labelled.removeAttribute('aria-label');
  for (const name of ['class', 'font-family', 'font-size']) svg.removeAttribute(name);
  svg.setAttribute('overflow', 'visible');
  return svg;
}

export function drawFigure(figure: FigureBlock, width: number): SVGSVGElement {
  const across = Math.max(1, Math.min(figure.across ?? 1, Math.floor(width / NARROWEST_PANEL)));
  const panelWidth = Math.floor(width / across);
  const legend = drawLegend(figure.legend ?? [], figure.ramp, width);
  const parts = [legend.group];
  let [top, bottom] = [legend.height, legend.height];
  figure.panels(panelWidth).forEach((options, index) => {
    if (index % across === 0) top = bottom;
    const x = (index % across) * panelWidth;
    const y = top + (options.title ? TITLE_HEIGHT : 0);
    if (options.title) {
      const heading = { x: x + 8, y: y - 4, fill: INK, 'font-weight': 600 };
      parts.push(svgElement('text', heading, fitted(String(options.title), 0.9 * panelWidth)));
    }
    const panel = drawPanel(options, panelWidth);
    panel.setAttribute('x', String(x));
    panel.setAttribute('y', String(y));
    parts.push(panel);
    bottom = Math.max(bottom, y + Number(panel.getAttribute('height')));
  });

  const svg = svgElement('svg', {
    width,
    height: bottom,
    viewBox: `0 0 ${width} ${bottom}`,
    color: INK,
    'font-family': FONT,
    'font-size': FONT_SIZE,
    role: 'img',
    'aria-label': `${figure.title}. ${figure.summary}`,
  });
  svg.append(...parts);
  return svg as SVGSVGElement;
}
