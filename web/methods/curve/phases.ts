/** The curves of two phases: their finding, and the age at which growth changes. */

import { dot, ruleX, ruleY, text } from '@observablehq/plot';
import type { ResultOf } from 'annuli';
import { level, warns } from '../../format.ts';
import { INK, MUTED } from '../../plots/colours.ts';
import type { Groups } from '../../plots/groups.ts';
import { DASHES } from '../../plots/legend.ts';
import { having } from '../../rows.ts';
import { clamped, extent, LANE, type Layer, type Range } from './axes.ts';
import { differingIn, type Estimate } from './parameters.ts';
import { growing, named, valuesOf } from './words.ts';

type Result = ResultOf<'curve'>;

const turnOf = ({ spec }: Result): string => (spec.curve === 'lester' ? 'T' : 't50');

/** The turning ages that have sampled fish on both sides. */
function turnsSeen(result: Result): (Estimate & { estimate: number })[] {
  // An age on its bound is off it by rounding error.
  const margin = 1e-6;
  return having(named(result, turnOf(result)), 'estimate').filter(({ group, estimate }) => {
    const bands = result.tables.bands.filter((row) => group === undefined || row.group === group);
    const [youngest, oldest] = extent(bands.map(({ age }) => age));
    return estimate > youngest + margin && estimate < oldest - margin;
  });
}

export function phasesFinding(result: Result): string {
  const isLester = result.spec.curve === 'lester';
  const [speed, turn] = [isLester ? 'h' : 'rMax', turnOf(result)].map((name) => valuesOf(result, name));
  const isSeen = turnsSeen(result).length === named(result, turnOf(result)).length && !warns(result, 'one-phase');
  if (!speed || !turn || !isSeen) {
    const doubt = 'these ages do not show two phases of growth';
    const isCompared = (result.statistics.groups ?? 1) > 1 && differingIn(result).length > 0;
    return isCompared ? `${growing(result)}; ${doubt} in every group` : `${doubt}: ${growing(result)}`;
  }
  return isLester
    ? `growth is steady at ${speed}, until reproduction slows it at ${turn}`
    : `growth is at most ${speed}, and has halved at ${turn}`;
}

export function turnLayer(result: Result, groups: Groups, { x, y }: { x: Range; y: Range }): Layer | false {
  const [name, turns] = [turnOf(result), turnsSeen(result)];
  const meaning = name === 'T' ? 'reproduction begins to slow growth' : 'growth has halved';
  return (
    turns.length > 0 && {
      isOnTop: true,
      legend: { label: name === 'T' ? 'T, maturity' : 't50, growth halved', colour: INK, mark: 'dotted' },
      note: `At ${name}, ${meaning}${turns[0].fixed ? '' : `; the bar above it is its ${level(result)} interval`}.`,
      marks: (labels) =>
        groups.rowsOf(turns, labels).map((row, lane) => {
          const stroke = row.group === undefined ? INK : groups.colour(row);
          const top = { y: y[1], dy: LANE * lane };
          const [x1, x2] = [clamped(row.lower, x[0], x), clamped(row.upper, x[1], x)];
          return [
            ruleX([row], { x: 'estimate', stroke, strokeWidth: 1.5, strokeDasharray: DASHES.dotted }),
            row.fixed
              ? null
              : ruleY([row], { ...top, x1, x2, stroke: stroke === INK ? MUTED : stroke, strokeWidth: 5 }),
            dot([row], { ...top, x: 'estimate', r: 1.3, fill: INK }),
            text([name], { x: row.estimate, y: y[1], dy: -10, fill: MUTED, fontSize: 11 }),
          ];
        }),
    }
  );
}
