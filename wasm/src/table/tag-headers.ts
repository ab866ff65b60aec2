/** What a header says about a fish's release, its recapture, and the time between them. */
import type { Column } from './column.ts';
import { anyOf, either, LENGTH, LOOSE_MATCH, plainName, TIME_UNITS, unitNamed, words } from './headers.ts';

const RELEASE = either('rel released? tag tagged tagging mark marked marking deployed deployment marquage');
const RECAPTURE = either('rec recapt? recaptured? recov recovery recovered return returned');
const FIRST = either('initial init first start firstcapture');
const LAST = either('final last end second (last|second)capture');
const MEASURE = either(`${LENGTH} l size [tfs]l [sc]fl stl pcl scl ccl ljfl cl cw sh dw
  (fish|body|total|fork|standard|shell|carapace)(len|length|height|width)`);
const DATE = either('date datum datetime dt day time year fecha');
const SPAN = either('d days? wks? weeks? mos? mths? months? y yrs? years?');

const joinedTo = (subject: string, event: string) => `${subject}(at|on|of|when)?${event} ${event}${subject}`;
const withSpan = (names: string) => anyOf(`${SPAN}?${either(names)}(in)?${SPAN}?`);

/** Whole headers, most apt first. The last of each role suits other things too. */
const NAMES = {
  releaseLength: [
    anyOf(`(?!tag(size|len|length)$)${either(joinedTo(MEASURE, RELEASE))}`),
    anyOf(`${joinedTo(MEASURE, FIRST)} ${MEASURE}1 lm`),
    anyOf('taglen(gth)?'),
  ],
  recaptureLength: [
    anyOf(joinedTo(MEASURE, RECAPTURE)),
    anyOf(`${joinedTo(MEASURE, LAST)} ${MEASURE}2 lr`),
    anyOf(`re${MEASURE}`),
  ],
  releaseDate: [
    anyOf(joinedTo(DATE, RELEASE)),
    anyOf(`${RELEASE}(on)?(?<!tag|mark) ${joinedTo(DATE, FIRST)} (t|d|date|time)1`),
    anyOf('(t|date)0'),
  ],
  recaptureDate: [
    anyOf(joinedTo(DATE, RECAPTURE)),
    anyOf(`${RECAPTURE}(on)? ${joinedTo(DATE, LAST)} (t|d|date|time)2`),
    anyOf('redate'),
  ],
  timeAtLiberty: [
    withSpan('(time)?(at|of|in)?(liberty|lib)(time)? (time)?atlarge dal tal'),
    anyOf(`(dt|δt|deltat|deltatime|timediff|tdiff)(in)?${SPAN}? (time|${SPAN})(out|free|elapsed)(in)?${SPAN}?
      elapsed(time)?${SPAN}? delta${SPAN} (time|${SPAN})(to|until)${RECAPTURE}${SPAN}? (time|${SPAN})since${RELEASE}${SPAN}?`),
    anyOf(`(time)?(interval|duration)(in)?${SPAN}? time(in)?${SPAN} days weeks months years`),
  ],
};

export type PairRole = keyof typeof NAMES;
export const PAIR_ROLES = Object.keys(NAMES) as PairRole[];

/** As `headerScore`. */
export function pairScore(header: string, role: PairRole): number {
  const name = role.endsWith('Length') ? plainName(header) : words(header.replace(/\([dmy/.-]{6,}\)/i, '')).join('');
  return [10, 9, LOOSE_MATCH][NAMES[role].findIndex((pattern) => pattern.test(name))] ?? 0;
}

const EVENT = new RegExp(`(at|on|of|when)?(${RELEASE}|${RECAPTURE}|${FIRST}|${LAST}|[12])`);
const EVENT_AT_AN_END = new RegExp(`^${EVENT.source}(?=${MEASURE}$)|${EVENT.source}$`);

/** "FL at release" and "Recap FL" both give "fl". */
export const measureOf = (header: string): string => plainName(header).replace(EVENT_AT_AN_END, '');

const EVENT_WORD = anyOf(`(age)?(${RELEASE}|${RECAPTURE})(age)? initial`);

/** "Age at release", "Recap length". */
export const saysTagEvent = (header: string): boolean => words(header).some((word) => EVENT_WORD.test(word));

/** "days", "weeks", "months" or "years", where the header of a time at liberty says which. */
export function libertyUnit({ name, unit }: Column): string | undefined {
  if (unit && TIME_UNITS.includes(unit)) return unit;
  const all = words(name);
  const attached = /^(days?|weeks?|months?|years?|yrs?)|(days?|weeks?|months?|years?|yrs?)$/.exec(all.join(''))?.[0];
  // The d of "d_t" is a difference.
  const spelled = [...all.slice(1), attached ?? '', all.includes('dal') ? 'days' : ''];
  return spelled.map(unitNamed).find((one) => one && TIME_UNITS.includes(one));
}
