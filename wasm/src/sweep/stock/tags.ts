/** The simulators of `increment` and `mixed`, set from a fit. */
import { best, groupedBy, mean, standardDeviation, steps, sum } from '../statistics.ts';
import {
  asOneGroup,
  type Draft,
  differing,
  dropOptions,
  noTruth,
  noteAveraged,
  numbersIn,
  settingOf,
  valuesOf,
} from './draft.ts';

/** Normal scores, for averaging over a lognormal distribution. */
const SCORES = steps(-3, 3, 0.5);
const SCORE_WEIGHTS = SCORES.map((score) => Math.exp(-(score ** 2) / 2));

/** The lognormal ages at release whose lengths have the mean and the spread of the real ones. */
function releaseAges(lengths: number[], counts: number[], asymptote: number, rate: number) {
  const [centre, spread] = [mean(lengths, counts), standardDeviation(lengths, counts)];
  const candidates = steps(-3, 4, 0.02).flatMap((logAge) =>
    steps(0.05, 1, 0.025).map((sdLogAge) => ({ releaseAge: Math.exp(logAge), sdLogAge })),
  );
  return best(candidates, ({ releaseAge, sdLogAge }) => {
    const own = SCORES.map((score) => asymptote * -Math.expm1(-rate * releaseAge * Math.exp(score * sdLogAge)));
    return Math.hypot(mean(own, SCORE_WEIGHTS) - centre, standardDeviation(own, SCORE_WEIGHTS) - spread);
  });
}

export function incrementStock(draft: Draft): void {
  const { result, settings } = draft;
  const { model, curve } = result.spec;
  const { pairs, aged, groups = 1, sigma, terms } = result.statistics;
  if (curve !== 'vonBertalanffy' && !settingOf(draft, 'curve'))
    throw noTruth(`tags can be simulated only from the von Bertalanffy curve, and not from the ${curve} curve.`);
  if (!pairs) throw noTruth('it has no tags. Fit the aged fish with the curve method, and start from that.');
  if (settings.Linf === undefined) throw noTruth('its growth does not slow with length, so it has no asymptote.');
  const [lengths, times, counts] = ['releaseLength', 'timeAtLiberty', 'count'].map((key) =>
    numbersIn(result.tables.fish, key),
  );
  Object.assign(settings, { fish: pairs, aged: Number(aged) / Number(groups), liberty: mean(times, counts) });
  if (model === 'laslett') {
    settings.releaseAge = Math.exp(mean(valuesOf(draft, 'meanLogAge')));
  } else {
    Object.assign(settings, releaseAges(lengths, counts, Number(settings.Linf), Number(settings.K)), {
      process: 'increments',
      cvLinf: 0,
      sigma: sigma ?? mean(valuesOf(draft, 's')),
    });
  }
  if (model === 'fabens') {
    draft.losses.push(
      'The simulated fish share one curve, as Fabens’s model assumes, so its bias where real fish differ in Linf is not shown.',
    );
  }
  if (aged)
    draft.losses.push('The simulated aged fish are spread evenly over the ages of the tagged ones, and beyond.');
  if (terms) draft.spec.terms = terms === 'none' ? [] : String(terms).split('+');
  if (Number(groups) > 1) asOneGroup(draft, Number(groups));
  draft.carried.push('group');
  dropOptions(draft, ['libertyUnit', 'pairs']);
  draft.losses.push(
    'The simulated tags are released all year round, and their times at liberty spread about your mean.',
  );
}

/** The survival and the chance of recapture that give as many captures a fish as the real ones, over as many years. */
function captures(draft: Draft) {
  const { id, age } = draft.sample.roles;
  const fish = groupedBy([...id.values.keys()], (row) => id.values[row]).map((rows) =>
    rows.map((row) => age.values[row]),
  );
  const recaptures = mean(fish.map((ages) => ages.length - 1));
  const span = mean(fish.map((ages) => Math.max(...ages) - Math.min(...ages)));
  const { least = 0, most = Infinity } = settingOf(draft, 'oldest') ?? {};
  const oldest = Math.round(age.values.reduce((a, b) => Math.max(a, b)));
  const firsts = steps(1, Math.min(Math.max(oldest, least), most));
  // The simulator tags half of its fish at age 1, a quarter at age 2, and so on.
  const shares = firsts.map((first) => 0.5 ** first);
  const candidates = steps(0.2, 1, 0.02).flatMap((survival) =>
    steps(0.04, 1, 0.04).map((recapture) => ({ survival, recapture, oldest })),
  );
  return best(candidates, ({ survival, recapture }) => {
    const expected = firsts.map((first) => {
      let [count, years, neverAgain] = [0, 0, 1];
      for (let year = firsts.length - first; year > 0; year--) {
        const caught = recapture * survival ** year;
        count += caught;
        years += year * caught * neverAgain;
        neverAgain = 1 - survival + survival * (1 - recapture) * neverAgain;
      }
      return [count, years];
    });
    const [count, years] = [0, 1].map((at) => sum(expected.map((pair, first) => pair[at] * shares[first])));
    return Math.hypot(count - recaptures, years - span);
  });
}

export function mixedStock(draft: Draft): void {
  const { result, settings } = draft;
  const estimate = (name: string): number | undefined => valuesOf(draft, name)[0];
  const groups = result.tables.groups.length;
  const asymptotes = valuesOf(draft, 'Linf');
  Object.assign(settings, captures(draft), {
    sdLinf: estimate('sdLinf') ?? 0,
    sdK: estimate('sdK') ?? 0,
    sdT0: estimate('sdT0') ?? estimate('sdTi') ?? 0,
    correlation: estimate('corLinfK') ?? 0,
  });
  dropOptions(draft, ['predictors', 'candidates', 'categories', 'validate', 'predict']);
  draft.spec.listedFish = 0;
  draft.carried.push('group');
  const location = settings.ti === undefined ? 't0' : 'ti';
  const random = (result.spec.random as string[]).map((name) => (['t0', 'ti'].includes(name) ? location : name));
  draft.spec.random = random;
  const predicted = differing(draft);
  if (groups > Number(settingOf(draft, 'groups')?.most)) asOneGroup(draft, groups);
  else if (groups > 1) {
    const [least, most] = [Math.min(...asymptotes), Math.max(...asymptotes)];
    Object.assign(settings, { groups, Linf: least, groupDifference: (most / least) ** (1 / (groups - 1)) - 1 });
    draft.spec.predictors = Object.fromEntries(predicted.map((name) => [name, ['group']]));
    noteAveraged(
      draft,
      predicted.filter((name) => name !== 'Linf'),
    );
    draft.losses.push(
      'The simulated groups are evenly spaced in Linf and equally large, so a small one of yours will do worse than is shown.',
    );
  }
  if (result.tables.coefficients?.some(({ centre }) => typeof centre === 'number'))
    draft.losses.push('Predictors that are numbers are not simulated.');
  if (draft.estimates.some(({ name }) => /^cor(?!LinfK$)/.test(String(name))))
    draft.losses.push('Of the correlations, only that of Linf with K is simulated; the others are 0.');
  draft.losses.push('The simulated fish are tagged young, half at age 1, and are caught at most once a year.');
}
