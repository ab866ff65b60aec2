/** What a column's header says about its unit and its meaning. */

const UNIT_SPELLINGS: Record<string, string> = {
  mm: 'mm millimeter millimeters millimetre millimetres мм',
  cm: 'cm centimeter centimeters centimetre centimetres см',
  m: 'm meter meters metre metres',
  in: 'in inch inches',
  µm: 'um μm micron microns',
  years: 'y yr yrs year years jahre an ans annees anos anni ar jaar лет',
  months: 'mo month months monate mois meses',
  weeks: 'wk wks week weeks',
  days: 'd day days dph tage jours dias',
  g: 'g gram grams',
  kg: 'kg',
};
const UNITS = new Map(
  Object.entries(UNIT_SPELLINGS).flatMap(([unit, spellings]) => spellings.split(' ').map((word) => [word, unit])),
);
const TIME_UNITS = ['years', 'months', 'weeks', 'days'];
/** These are units wherever they stand. "Year" and "in" are units only in brackets, or after an age or a length. */
const PLAIN_UNITS = ['mm', 'cm', 'g', 'kg'];

export function unitNamed(text: string): string | undefined {
  const all = words(text);
  return all.length === 1 ? UNITS.get(all[0]) : undefined;
}

/** "ForkLängeCM" gives fork, lange, cm. */
function words(header: string): string[] {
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
  never?: RegExp;
}

const anyOf = (spellings: string) => new RegExp(`^(${spellings.trim().split(/\s+/).join('|')})$`);

const LENGTH = `length len lgth lngt lngth longueur lange laenge longitud talla taille lengde lengd langd laengde lengte
  pituus comprimento lunghezza dlugosc длина 体長 体长 全長`;
const AGE = 'age ages alter edad idade eta alder aldur ika leeftijd wiek возраст 年齢 年龄';
const NOT_A_MEASURE = `code type unit units method source flag error err sd se cv var variance ci n no number count id
  quality confidence comment comments note notes date plus key structure prep preparation sample log ln min max`;
const CAPTURE = '(survey|sample|sampling|capture|catch|collection|haul|cap|fang)?';

const VOCABULARY: Record<string, Vocabulary> = {
  length: {
    names: [
      anyOf(`(fish)?(${LENGTH.split(/\s+/).join('|')}) lngtclass? lengthclass`),
      anyOf('tl lt tot(al)?len(gth)? lengthtotal longueurtotale longitudtotal (gesamt|total)lae?nge'),
      anyOf('fl lf forklen(gth)? lengthfork longueur(ala)?fourche gabellae?nge'),
      anyOf('sl ls (standard|std)len(gth)? standardlae?nge'),
    ],
    word: anyOf(`${LENGTH} tl fl sl pcl ljfl lencap size l (body|shell|carapace|mantle)length (fisch|korper)lae?nge`),
    never: anyOf(`${NOT_A_MEASURE} otolith oto scale gear net mesh haul tow sweep warp vessel boat gonad head fin gut
      prey reach transect site station trip season egg litter weight`),
  },
  age: {
    names: [anyOf(`${AGE} (fish|individual|final|consensus)age age(final|rings)`)],
    word: anyOf(
      `${AGE} (oto|otolith|scale|spine|est|dec|frac)age age(class|group|yrs?|years) annuli rings altersklasse`,
    ),
    never: anyOf(`${NOT_A_MEASURE} maturity mat ager length`),
  },
  count: {
    names: [
      anyOf('noatalk canoatlngt numberatlength'),
      anyOf(
        'counts? freq frequency frequence (n|no|num|number|nb)(of)?fish fishcount anzahl effectifs? antall? aantal',
      ),
    ],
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
    ],
  },
  species: {
    names: [
      anyOf('species spp? (species|sp|spp|scientific|common|latin)name (fisch)?art espece especie soort taxon'),
      anyOf('validaphia(id)?'),
      anyOf('aphiaid'),
      anyOf('(spec|species|spp?)(code|id)'),
    ],
  },
};

/** The score of a header that only contains a role's word. One that is the role's name scores more. */
export const LOOSE_MATCH = 1;

/** How well a header suits a role; 0 for not at all. */
export function headerScore(header: string, role: string): number {
  const { names, word, never } = VOCABULARY[role] ?? { names: [anyOf(role.toLowerCase())] };
  const all = words(header);
  const measured = role === 'age' || role === 'length';
  const name = (measured ? withoutUnit(all) : all).join('');
  const rank = names.findIndex((pattern) => pattern.test(name));
  if (rank >= 0) return 10 - rank;
  // "Length at age" is a length, and "Number at length" is not.
  const at = all.findIndex((one) => one === 'at' || one === 'per');
  const subject = at > 0 ? all.slice(0, at) : all;
  return subject.some((one) => word?.test(one)) && !subject.some((one) => never?.test(one)) ? LOOSE_MATCH : 0;
}

/** 2 if different cells name an age and a length, 1 if they name one of them, else 0. */
export function measuresNamed(headers: readonly (string | number)[]): number {
  const [ages, lengths] = ['age', 'length'].map((role) =>
    headers.filter((header) => typeof header === 'string' && headerScore(header, role) > 0),
  );
  return Math.min(Math.sign(ages.length) + Math.sign(lengths.length), new Set([...ages, ...lengths]).size);
}

export function headerUnit(header: string): string | undefined {
  const bracketed = unitNamed(/[([]([^()[\]]*)[)\]]\s*$/.exec(header)?.[1] ?? '');
  if (bracketed) return bracketed;
  const units = words(header)
    .slice(1)
    .flatMap((word) => UNITS.get(word) ?? []);
  if (headerScore(header, 'length') > 0) return units.findLast((unit) => !TIME_UNITS.includes(unit));
  if (headerScore(header, 'age') > 0) return units.findLast((unit) => TIME_UNITS.includes(unit));
  return units.findLast((unit) => PLAIN_UNITS.includes(unit));
}
