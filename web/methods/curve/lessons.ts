import type { Lesson } from '../../method.ts';

const ageAtLength: Lesson = {
  title: 'Why the age at a length is better determined than t0',
  question:
    'These nets catch no fish younger than 4. Both t0 and the age at 450 mm are ages read off the same curve. Why is one interval so much wider?',
  settings: { fish: 250, youngest: 4, oldest: 18, length: 450 },
  steps: [
    'Under “Estimates beside the truth”, compare the interval of t0 with that of the age at 450 mm.',
    'Press “New sample” a few times, and watch which end of the curve swings.',
    'Move “Youngest” down to 0, and compare the two intervals again.',
    'Put it back to 4, and move “Length” down to 150 mm, which no sampled fish has.',
  ],
  answer:
    'Fish of about 450 mm are in the sample, so they pin the curve there whatever Linf and K may be. t0 is the age at length 0, years before the youngest fish: a slight change in the bend of the curve moves it a long way. Young fish shorten that reach, and a length outside the data is as uncertain as t0.',
};

const lengthBins: Lesson = {
  title: 'Why does ageing ten fish in each length bin bend the curve?',
  question:
    'A survey measures 20,000 fish and ages ten in each 10 mm bin. Every age is right, and so is every length. Why does the fitted curve miss the true one?',
  settings: { fish: 20000, K: 0.4, scatter: 0.08, oldest: 10, mortality: 0.3, agedPerBin: 10, corrected: false },
  steps: [
    'Compare the fitted curve with the dashed truth. At which ages is it too low, and at which too high?',
    'Press “New sample” a few times, or “Repeat 100 times”. Is the miss in Linf bad luck?',
    'Tick “Correct the fit”. The dots stay where they are: what moved the diamonds and the curve?',
    'Untick it, and move “Aged in each bin” up to 30, then to 0, which ages every fish. Does ageing three times as many help?',
  ],
  answer:
    'A bin of rare lengths gives as many aged fish as a bin of common ones, so the shortest and the longest fish count far too much. The shortest are the slow growers of the youngest age, and the longest are the fast growers of the old ages. The curve is pulled down at one end and up at the other, and Linf comes out about a tenth too high, sample after sample. Ageing more in each bin helps little. The correction lets each aged fish stand for the measured fish of its bin, as an age-length key does, which restores the mix of lengths in the catch.',
};

export const LESSONS = [ageAtLength, lengthBins];
