import type { MethodQuestion } from '../../method.ts';

export default {
  order: 2,
  title: 'How the environment limited growth, year by year',
  needs: 'Year, whole age and length',
} satisfies MethodQuestion;
