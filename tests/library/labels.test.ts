import { describeMethod, METHODS } from 'annuli';
import { expect, test } from 'vitest';
import { inPageWords, labelOf, SHARED_LABELS } from '../../web/labels.ts';
import { DESIGN_ROLES } from '../../web/sampling/design.ts';
import { SAMPLING_LABELS, SAMPLING_SETTINGS } from '../../web/sampling/labels.ts';

test.each(METHODS)('%s: the page has a label for every option that a message can name', async (method) => {
  const labels = { ...SHARED_LABELS, ...(await import(`../../web/methods/${method}/labels.ts`)).LABELS };
  const { options } = await describeMethod(method);
  expect(options.map(({ key }) => key).filter((key) => !labelOf(labels, key))).toEqual([]);
});

test('the page has a label for each role of a design, and for each setting of a simulated one', async () => {
  const { roles, settings } = await describeMethod('curve');
  expect(roles.map(({ name }) => name)).toEqual(expect.arrayContaining(DESIGN_ROLES));
  expect(DESIGN_ROLES.filter((role) => !SAMPLING_LABELS[`columns.${role}`])).toEqual([]);
  expect(settings.map(({ key }) => key)).toEqual(expect.arrayContaining(Object.keys(SAMPLING_SETTINGS)));
});

test('increment has a label for every role and every setting of its simulator', async () => {
  const { LABELS } = await import('../../web/methods/increment/labels.ts');
  const { roles, settings } = await describeMethod('increment');
  const keys = [...roles.map(({ name }) => `columns.${name}`), ...settings.map(({ key }) => `simulator.${key}`)];
  expect(keys.filter((key) => !LABELS[key])).toEqual([]);
});

test('only the options in a message are renamed, and not a column of the same name', () => {
  expect(inPageWords('The option "priors.K.sd" suits "seed". Set the option headerLine.', SHARED_LABELS)).toBe(
    'The setting “Prior of K” suits "seed". Set “Header line”.',
  );
});
