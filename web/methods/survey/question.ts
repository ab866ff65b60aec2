import type { MethodQuestion } from '../../method.ts';

export default {
  order: 4,
  title: 'Ages known only to the year, from surveys in several seasons',
  needs: 'Or a Bayesian fit with your priors',
} satisfies MethodQuestion;
