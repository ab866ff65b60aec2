import type { MethodQuestion } from '../../method.ts';

export default {
  order: 5,
  title: 'Individual differences or luck',
  needs: 'Whole age and length',
} satisfies MethodQuestion;
