import type { MethodQuestion } from '../../method.ts';

export default { order: 1, title: 'Growth curves by least squares', needs: 'Age and length' } satisfies MethodQuestion;
