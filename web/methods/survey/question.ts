import type { MethodQuestion } from '../../method.ts';

export default {
  order: 4,
  title: 'Ages known only to the year, or a Bayesian fit',
  needs: 'Age, length and time of capture; or age, length and your priors',
} satisfies MethodQuestion;
