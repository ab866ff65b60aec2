/** What a column's header says about its unit and its meaning. */

const UNIT_SPELLINGS: Record<string, string> = {
  mm: 'mm millimeter millimeters millimetre millimetres мм',
  cm: 'cm centimeter centimeters centimetre centimetres см',
  m: 'm meter meters metre metres',
  in: 'in inch inches',
  µm: 'um μm micron microns',
  years: 'y yr yrs year years jahre an ans annees anos anni ar jaar лет',
  months: 'mo mos mon mth mths month months monate mois meses',
  weeks: 'wk wks week weeks',
  days: 'd day days dph tage jours dias',
  g: 'g gram grams',
  kg: 'kg',
};
const UNITS = new Map(
  Object.entries(UNIT_SPELLINGS).flatMap(([unit, spellings]) => spellings.split(' ').map((word) => [word, unit])),
);
export const TIME_UNITS = ['years', 'months', 'weeks', 'days'];
/** These are units wherever they stand. "Year" and "in" are units only in brackets, or after an age or a length. */
const PLAIN_UNITS = ['mm', 'cm', 'g', 'kg'];

export function unitNamed(text: string): string | undefined {
  const all = words(text);
  return all.length === 1 ? UNITS.get(all[0]) : undefined;
}

/** "ForkLängeCM" gives fork, lange, cm. */
export function words(header: string): string[] {
  const spaced = header.slice(0, 200).replace(/(\p{Ll})(?=\p{Lu})/gu, '$1 ');
  const plain = spaced.normalize('NFKD').toLowerCase().replace(/\p{M}/gu, '');
  const latin = plain.replaceAll('æ', 'ae').replaceAll('ø', 'o').replaceAll('ł', 'l');
  return latin.replace(/(len|length|\b[tfs]l)(mm|cm)\b/, '$1 $2').match(/\p{L}+|\d+/gu) ?? [];
}

/** The header's words run together, without a unit: "Lngt_Class (mm)" gives "lngtclass". */
export function plainName(header: string): string {
  return withoutUnit(words(header)).join('');
}

function withoutUnit(all: string[]): string[] {
  const rest = all.filter((word) => !UNITS.has(word));
  return rest.length > 0 ? rest : all;
}

interface Vocabulary {
  /** Whole headers, most apt first. */
  names: RegExp[];
  /** A word that suggests the role within a longer header, unless a `never` word stands there too. */
  word?: RegExp;
  /** Whole headers that serve only where no other does. */
  lastResort?: RegExp;
  never?: RegExp;
}

export const either = (spellings: string) => `(${spellings.trim().split(/\s+/).join('|')})`;
export const anyOf = (spellings: string) => new RegExp(`^${either(spellings)}$`);

export const LENGTH = `length len lgth lngt lngth longueur lange laenge longitud talla taille lengde lengd langd laengde lengte
  pituus comprimento lunghezza dlugosc длина 体長 体长 全長`;
const AGE = 'age ages alter edad idade eta alder aldur ika leeftijd wiek возраст 年齢 年龄';
const NOT_A_MEASURE = `code type unit units method source flag error err sd se cv var variance ci n no number count id
  quality confidence comment comments note notes date plus key structure prep preparation sample log ln min max stdev stddev dev deviation
  diff dif difference delta bias discrepancy agreement disagreement match range`;
const MEAN = 'mean mn avg average moyenne mittel mittlere media promedio';
const CONSENSUS = 'consensus agree agreed final true best resolved accepted';
/** At capture, as against at a ring. */
const CAUGHT = '(at)?(cap|capt|capture|catch)';
const BACK_CALCULATED = '(bc|backcalc(ulated)?)';
const SHORT_LENGTH = '(len(gth)?|[tfs]l)';
const SD = '(sd|std|stdev|stddev|standarddev(iation)?)';
const CAPTURE = '(survey|sample|sampling|capture|catch|collection|haul|cap|fang)?';

const VOCABULARY: Record<string, Vocabulary> = {
  length: {
    names: [
      anyOf(`(fish)?${either(LENGTH)} lngtclass? lengthclass`),
      anyOf('tl lt tot(al)?len(gth)? lengthtotal longueurtotale longitudtotal (gesamt|total)lae?nge'),
      anyOf('fl lf forklen(gth)? lengthfork longueur(ala)?fourche gabellae?nge'),
      anyOf(`${either(MEAN)}${SHORT_LENGTH} ${SHORT_LENGTH}${either(MEAN)}`),
      anyOf('sl ls (standard|std)len(gth)? standardlae?nge'),
      anyOf(`${SHORT_LENGTH}${CAUGHT} ${CAUGHT}${SHORT_LENGTH}`),
      // Stretched total, precaudal, and straight and curved carapace length.
      anyOf('stl pcl scl ccl comprimentototal'),
    ],
    // Comprimento total, the usual sizes of shellfish, crabs and rays, and the labels of length classes.
    lastResort: anyOf('ct sh shell(height|ht) cl cw carapacewidth dw dis[ck]width mean ml midlength lmid lcat(\\d+)?'),
    word: anyOf(`${LENGTH} tl fl sl stl scl ccl pcl ljfl lencap size l laa ${BACK_CALCULATED}(l|${SHORT_LENGTH})
 (body|shell|carapace|mantle)length (fisch|korper)lae?nge`),
    never: anyOf(`${NOT_A_MEASURE} otolith oto scale gear net mesh haul tow sweep warp vessel boat gonad head fin gut
      prey reach transect site station trip season egg litter weight`),
  },
  age: {
    names: [
      anyOf(`${AGE} (fish|individual|final|consensus|total)age age(final|rings|total)`),
      anyOf(`age${CAUGHT} ${CAUGHT}age aac`),
    ],
    word: anyOf(
      `${AGE} (oto|otolith|scale|spine|est|dec|frac)age age(class|group|yrs?|years) annuli annulus rings altersklasse
 ${either(CONSENSUS)}age age${either(CONSENSUS)} consensus ${BACK_CALCULATED}age`,
    ),
    never: anyOf(`${NOT_A_MEASURE} maturity mat ager length radius width`),
  },
  count: {
    names: [
      anyOf('noatalk canoatlngt numberatlength'),
      anyOf(
        'counts? freq frequency frequence (n|no|num|number|nb)(of)?fish fishcount anzahl effectifs? antall? aantal',
      ),
    ],
  },
  sd: {
    names: [anyOf(`${SD}(of)?${SHORT_LENGTH}(mm|cm)? ${SHORT_LENGTH}(mm|cm)?${SD}(mm|cm)?`), anyOf(`${SD}(mm|cm|in)?`)],
  },
  year: { names: [anyOf(`${CAPTURE}(year|yr|jahr) yearof${CAPTURE} annee ano anno ar aar jaar vuosi rok год`)] },
  quarter: { names: [anyOf(`${CAPTURE}(quarter|qtr) quartal kvartal trimestre`), anyOf('q')] },
  month: { names: [anyOf(`${CAPTURE}(month|monat) mon mois mes mese maand maned manad`)] },
  date: {
    names: [anyOf(`${CAPTURE}(date|datum|datetime) date(of)?${CAPTURE} date(caught|captured|sampled) fecha dato`)],
  },
  timeOfYear: { names: [anyOf('timeofyear yearfraction fractionofyear')] },
  id: {
    names: [
      anyOf('(pit|floy|fish)?(tag|mark)(id|no|nr|num|number|code)? pit(id|code)? marque marke'),
      anyOf('(fish|individual|indiv|ind|animal|specimen)(id|no|nr|num|number)?'),
      anyOf('id'),
      anyOf(
        '(unique)?(fish|specimen|sample|otolith|oto|scale|structure|envelope|serial|unique)(id|code|no|nr|num|number) uid',
      ),
    ],
  },
  species: {
    names: [
      anyOf('species spp? (species|sp|spp|scientific|common|latin)name (fisch)?art espece especie soort taxon'),
      anyOf('validaphia(id)?'),
      anyOf('aphiaid'),
      anyOf('(spec|species|spp?)(code|id)'),
      anyOf('(scientific|species)name(worms|itis)'),
    ],
  },
};

/** The score of a header that only contains a role's word. One that is the role's name scores more. */
export const LOOSE_MATCH = 1;

/** How well a header suits a role; 0 for not at all. */
export function headerScore(header: string, role: string): number {
  const { names, word, never, lastResort } = VOCABULARY[role] ?? { names: [anyOf(role.toLowerCase())] };
  const all = words(header);
  const measured = role === 'age' || role === 'length';
  const name = (measured ? withoutUnit(all) : all).join('');
  const rank = names.findIndex((pattern) => pattern.test(name));
  if (rank >= 0) return 10 - rank;
  if (lastResort?.test(name)) return LOOSE_MATCH / 2;
  // "Length at age" is a length, and "Number at length" is not.
  const at = all.findIndex((one) => one === 'at' || one === 'per');
  const subject = at > 0 ? all.slice(0, at) : all;
  return subject.some((one) => word?.test(one)) && !subject.some((one) => never?.test(one)) ? LOOSE_MATCH : 0;
}

const hasWord = (pattern: RegExp) => (header: string) => words(header).some((word) => pattern.test(word));

/** "Mean TL". */
export const saysMean = hasWord(anyOf(`${MEAN} mean${SHORT_LENGTH}`));
/** "bctl", "Back-calculated length". */
export const saysBackCalculated = hasWord(new RegExp(`^(${BACK_CALCULATED}|back$)`));
/** "Consensus", "Final otolith age"; but not "Final weight". */
export const saysConsensus = (header: string): boolean =>
  headerScore(header, 'age') > 0
    ? hasWord(anyOf(`(age)?${either(CONSENSUS)}(age)?`))(header)
    : anyOf(`${either(CONSENSUS)}(read(ing)?|count)?`).test(plainName(header));

/** 2 if different cells name an age and a length, 1 if they name one of them, else 0. */
export function measuresNamed(headers: readonly (string | number)[]): number {
  const [ages, lengths] = ['age', 'length'].map((role) =>
    headers.filter((header) => typeof header === 'string' && headerScore(header, role) > 0),
  );
  return Math.min(Math.sign(ages.length) + Math.sign(lengths.length), new Set([...ages, ...lengths]).size);
}

/** Pounds are no unit elsewhere, for "lb" also stands for a lower bound. */
const WEIGHT_WITH_UNIT = /(?:^w|weight|wt|wgt|wght|mass|gewicht|poids|peso|vekt) ?(?:in )?(mg|g|kg|lb|oz)[rs]?$/;

export function headerUnit(header: string): string | undefined {
  const ofWeight = WEIGHT_WITH_UNIT.exec(words(header).join(' '))?.[1];
  if (ofWeight) return ofWeight;
  const bracketed = unitNamed(/[([]([^()[\]]*)[)\]]\s*$/.exec(header)?.[1] ?? '');
  if (bracketed) return bracketed;
  const units = words(header)
    .slice(1)
    .flatMap((word) => UNITS.get(word) ?? []);
  if (headerScore(header, 'length') > 0) return units.findLast((unit) => !TIME_UNITS.includes(unit));
  if (headerScore(header, 'age') > 0) return units.findLast((unit) => TIME_UNITS.includes(unit));
  return units.findLast((unit) => PLAIN_UNITS.includes(unit));
}
