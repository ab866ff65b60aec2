import type { MethodQuestion } from '../../method.ts';

export default {
  order: 6,
  title: 'Growth from tags, when nobody knows the age',
  needs: 'Two lengths and a time',
} satisfies MethodQuestion;
