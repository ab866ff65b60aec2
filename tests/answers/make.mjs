// Remakes the simulated samples and R's answers for them, without Annuli: node tests/answers/make.mjs [METHOD ...]
import { setUp } from '../../scripts/setup.mjs';
import { run } from '../../scripts/shell.mjs';

const METHODS = ['curve', 'cohort', 'mixed', 'survey', 'partition', 'increment'];

setUp('bench');
for (const method of process.argv.length > 2 ? process.argv.slice(2) : METHODS) {
  console.log(`Answers for ${method}`);
  run('Rscript', ['--vanilla', `tests/answers/${method}.R`]);
}
