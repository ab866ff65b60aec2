import type { MethodQuestion } from '../../method.ts';

export default {
  order: 5,
  title: 'Is the spread in length due to individuals or to luck?',
  needs: 'Whole age and length',
} satisfies MethodQuestion;
