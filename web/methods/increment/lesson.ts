import type { Lesson } from '../../method.ts';

export const lesson: Lesson = {
  title: 'Why do tags and otoliths disagree?',
  question:
    'Tags often give a higher Linf and a lower K than otoliths from the same stock. Here the dashed curve is the true mean length at age, which good otoliths would give. Why does Fabens’s fit to the tags miss it?',
  settings: { process: 'asymptotes', model: 'fabens', fish: 300, Linf: 100, K: 0.25, cvLinf: 0.1 },
  steps: [
    'Compare Linf and K with the truth. Press “Repeat 100 times” to see whether it is bad luck.',
    'Move “Tags returned” up to about 3,000. Do more tags help?',
    'Go back to about 300, and move “CV of Linf” to 0, so that all fish share one Linf.',
    'Put it back to 0.1, set “Model fitted” to Laslett, and repeat 100 times again.',
  ],
  answer:
    'Fish differ in Linf. A fish that is long at release is often long because its own Linf is high, so it goes on growing more than the mean curve expects at that length, and a short fish less. Fabens’s model reads this as growth that slows only gently: K comes out about 20 % low and Linf about 10 % high. More tags only narrow the intervals around the wrong values. The bias all but vanishes when fish share one Linf. Laslett’s model gives each fish its own, and recovers the curve of length at age from the same tags.',
};
