import type { MethodQuestion } from '../../method.ts';

export default {
  order: 2,
  title: 'Good and poor years for growth',
  needs: 'Year, whole age and length',
} satisfies MethodQuestion;
