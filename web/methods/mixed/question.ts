import type { MethodQuestion } from '../../method.ts';

export default {
  order: 3,
  title: 'Individual growth of tagged fish',
  needs: 'Tag, age and length',
} satisfies MethodQuestion;
