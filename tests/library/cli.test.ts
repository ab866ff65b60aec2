import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { annuli, root, scratchFolder } from './support.ts';

const cwd = scratchFolder();
const run = (line) => annuli(line.split(' '), { cwd });
const FISH = 'stock/simulated-curve.csv';

beforeAll(() => {
  expect(run('simulate --groups 2 --fish 120 --out stock').status).toBe(0);
});

test('flags and a spec file give the same bytes', () => {
  const spec = {
    columns: { group: 'group' },
    filter: { group: ['F', 'M'] },
    form: 'ogle',
    fixed: { Lr: 300 },
    predict: { ages: [2, 4] },
    units: { length: 'mm', age: 'years' },
  };
  writeFileSync(join(cwd, 'spec.json'), JSON.stringify(spec));
  const flagged = run(
    `fit ${FISH} --group group --filter group=F,M --form=ogle --fixed Lr=300 --predict-ages 2,4 --units length=mm,age=years --json`,
  );
  expect(JSON.parse(flagged.stdout).spec).toMatchObject(spec);
  expect(run(`fit --json ${FISH} --spec spec.json`).stdout).toBe(flagged.stdout);
});

test('the summary shows the estimates that --out writes', () => {
  const { stdout } = run(`fit ${FISH} --spec stock/spec.json --out out`);
  const [asymptote] = JSON.parse(readFileSync(join(cwd, 'out/result.json'), 'utf8')).tables.estimates;
  expect(stdout).toMatch(new RegExp(`Linf +F +${Number(asymptote.estimate.toPrecision(5))} `));
  expect(readFileSync(join(cwd, 'out/estimates.csv'), 'utf8')).toContain(`Linf,F,${asymptote.estimate},`);
});

test('--out never overwrites the data, and leaves no table of an earlier fit', () => {
  const data = readFileSync(join(cwd, FISH));
  writeFileSync(join(cwd, 'fish.csv'), data);
  expect(run('fit fish.csv --out .')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('overwrite fish.csv'),
  });
  expect(readFileSync(join(cwd, 'fish.csv'))).toEqual(data);

  const hasTests = (flags) => run(`fit ${FISH} ${flags}`).status === 0 && existsSync(join(cwd, 'twice/tests.csv'));
  expect([hasTests('--group group --out twice'), hasTests('--out twice')]).toEqual([true, false]);
});

test('simulated fish can be piped into a fit', () => {
  const { stdout } = annuli(['fit', '-', '--json'], { input: run('simulate --fish 45').stdout });
  expect(JSON.parse(stdout).statistics.n).toBe(45);
});

test('a filter value may hold a comma', () => {
  const rows = ['2', '5', '2,5'].flatMap((mesh, index) =>
    [1, 2, 3, 4, 5, 6].slice(index).map((age) => `${mesh};${age};${300 - 200 / age + (age % 2)}`.replace(/\.\d+/, '')),
  );
  writeFileSync(join(cwd, 'mesh.csv'), ['Mesh;age;length', ...rows].join('\n'));
  const fishWith = (filters) => JSON.parse(run(`fit mesh.csv ${filters} --json`).stdout).statistics.n;
  expect([fishWith('--filter Mesh=2,5'), fishWith('--filter Mesh=2 --filter Mesh=5')]).toEqual([4, 11]);
});

test('help lists the flags of the method', () => {
  expect(run('--help').stdout).toContain('annuli fit DATA');
  expect(run('fit --help').stdout).toMatch(/--replicates N .*Default: 999/);
});

test.each([
  ['fit empty.csv', /empty/],
  ['fit absent.csv', /absent\.csv.*no such file/],
  ['fit two-ages.csv', /2 distinct ages/],
  [`fit ${FISH} --length Size`, /Size/],
  [`fit ${FISH} --replicats 10`, /--replicats/],
  [`fit ${FISH} --level high`, /"level".*high/],
  [`fit ${FISH} --spec empty.csv`, /spec empty\.csv/],
  ['plot', /no command "plot"/],
])('%s exits 2 with its cause', (line, cause) => {
  writeFileSync(join(cwd, 'empty.csv'), '');
  writeFileSync(join(cwd, 'two-ages.csv'), 'age,length\n1,10\n1,12\n2,20\n2,21\n');
  expect(run(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
});

const check = join(root, '../shared/check');
const SUITES = [{ suites: [] }, { suites: ['defaults', 'awkward', 'samples', 'increment', 'many', 'papers'] }];
test.skipIf(!existsSync(check)).each(SUITES)(
  'the reference cases pass: $suites',
  { timeout: 1_800_000 },
  ({ suites }) => {
    const { stdout, status } = spawnSync(process.execPath, [check, ...suites], { cwd: root, encoding: 'utf8' });
    expect(stdout).toMatch(/^\d+ passed, 0 failed\n$/);
    expect(status).toBe(0);
  },
);
