import { selectField } from '../../frame/fields.ts';
import type { View } from '../../method.ts';
import type { Groups } from '../../plots/groups.ts';

/** With many groups, the profiles and the cloud show one at a time. */
export function oneGroup({ choices, choose }: View<'curve'>, groups: Groups, id: string) {
  if (!groups.areApart) return { labels: groups.labels };
  const all = groups.labels.filter((label) => label !== undefined);
  const value = all.find((label) => label === choices.group) ?? all[0];
  return {
    labels: [value],
    controls: selectField({
      id,
      label: 'Group shown',
      value,
      choices: all,
      onChange: (label) => choose('group', label),
    }),
  };
}
