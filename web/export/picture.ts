/** Figures for print: dark on white and of one width, whatever the theme and the screen. */
import type { FigureBlock } from '../method.ts';
import { PRINT_COLOURS } from '../plots/colours.ts';
import { drawFigure } from '../plots/draw.ts';
import { svgElement } from '../plots/svg.ts';

/** 720 pixels at 3 times are 180 mm, a journal's full width, at 300 dots an inch. */
const WIDTH = 720;
const PNG_SCALE = 3;

export function printedFigure(figure: FigureBlock, width = WIDTH): SVGSVGElement {
  const svg = drawFigure(figure, width);
  svg.prepend(svgElement('rect', { width: '100%', height: '100%', fill: PRINT_COLOURS.surface }));
  for (const element of [svg, ...svg.querySelectorAll('*')]) {
    for (const name of ['fill', 'stroke', 'color', 'stop-color']) {
      const variable = /^var\(--(.+)\)$/.exec(element.getAttribute(name) ?? '')?.[1];
      if (variable) element.setAttribute(name, PRINT_COLOURS[variable] ?? PRINT_COLOURS.surface);
    }
  }
  return svg;
}

function asBlob(svg: SVGSVGElement): Blob {
  // XML has no way to write most control characters, which a label may hold.
  const text = new XMLSerializer().serializeToString(svg).replace(/\p{Cc}/gu, ' ');
  return new Blob([text], { type: 'image/svg+xml' });
}

export const svgOf = (figure: FigureBlock): Blob => asBlob(printedFigure(figure));

export async function pngOf(figure: FigureBlock): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svgOf(figure));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: PNG_SCALE * image.width,
    height: PNG_SCALE * image.height,
  });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error('This figure is too large for a PNG. Download it as SVG.');
  return png;
}
