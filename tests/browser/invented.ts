/** Invented samples with a design. The fish are simulated, about a curve with Linf 500 and K 0.3. */

/** 30 hauls over three years, of 120 fish each. Hauls differ in length at age, and their numbers restart each year. */
function catches() {
  let state = 1;
  const uniform = () => {
    state = (48271 * state) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return Array.from({ length: 30 }, (_, index) => {
    const effect = 1 + 0.04 * normal();
    return Array.from({ length: 120 }, () => {
      const age = 1 + Math.floor(8 * uniform() ** 1.6);
      const length = Math.round(500 * (1 - Math.exp(-0.3 * age)) * effect * (1 + 0.08 * normal()));
      const reread = Math.max(0, Math.round(age * (1 + 0.1 * normal())));
      return { year: 2001 + Math.floor(index / 10), haul: 1 + (index % 10), set: index + 1, age, length, reread };
    });
  }).flat();
}

export const FISH = catches();

/** The same fish, with ages for about `quota` in each 10 mm bin of each year, from all its hauls. */
export function subsampled(quota, fish = FISH) {
  const binOf = ({ year, length }) => `${year} ${Math.floor(length / 10)}`;
  const bins = new Map();
  for (const one of fish) bins.set(binOf(one), [...(bins.get(binOf(one)) ?? []), one]);
  return fish.map((one) => {
    const bin = bins.get(binOf(one));
    return bin.indexOf(one) % Math.ceil(bin.length / quota) === 0 ? one : { ...one, age: '' };
  });
}

export const csv = (name, fish, columns) => ({
  name,
  text: [columns, ...fish.map((one) => columns.map((column) => one[column]))].join('\n'),
});

/** A DATRAS exchange file of cod and plaice, with or without its HH and HL records. */
export function exchangeFile(name = 'exchange.csv', hasCatches = true) {
  const HAUL = 'RecordType,Quarter,Country,Ship,Gear,StNo,HaulNo,Year';
  const haul = (type, one) => `${type},1,XX,SHIP,GOV,-9,${one.haul},${one.year}`;
  const both = (record, fish) => [126436, 127143].flatMap((species) => fish.map((one) => record(one, species)));
  const cm = ({ length }) => Math.floor(length / 10);
  const catchRecords = [
    `${HAUL},HaulDur,HaulVal,DataType`,
    ...new Set(FISH.map((one) => `${haul('HH', one)},30,V,R`)),
    `${HAUL},SpecCode,SpecVal,Sex,SubFactor,LngtCode,LngtClass,HLNoAtLngt`,
    ...both((one, species) => `${haul('HL', one)},${species},1,-9,1,1,${cm(one)},1`, FISH),
  ];
  const agedRecords = [
    `${HAUL},SpecCode,AreaCode,LngtCode,LngtClas,Sex,PlusGr,Age,NoAtALK`,
    ...both(
      (one, species) => `${haul('CA', one)},${species},A,1,${cm(one)},F,-9,${one.age},1`,
      subsampled(6).filter(({ age }) => age !== ''),
    ),
  ];
  return { name, text: [...(hasCatches ? catchRecords : []), ...agedRecords].join('\r\n') };
}
