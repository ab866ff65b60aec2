import type { MethodQuestion } from '../../method.ts';

export default {
  order: 3,
  title: 'Growth of tagged fish, or of many stocks',
  needs: 'Tag or lake, age and length',
} satisfies MethodQuestion;
