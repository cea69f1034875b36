// Runs a public corpus against the answers in its expected.tsv. docs/performance.md names the source of each.
//
//   node bench/corpus.js SET FOLDER [--timeout SECONDS] [--match REGEX] [--skip REGEX] [--peers] [-- FLAGS...]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { corpora } from './corpora.js';
import { measure, printTable } from './measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    timeout: { type: 'string', default: '60' },
    match: { type: 'string', default: '' },
    skip: { type: 'string', default: '^$' },
    peers: { type: 'boolean', default: false },
  },
});
const [set, folder, ...flags] = positionals;
const corpus = corpora[set];
if (!corpus || !folder) {
  console.error(
    `usage: node bench/corpus.js ${Object.keys(corpora).join('|')} FOLDER [--timeout S] [--match RE] [--skip RE] [--peers]`,
  );
  process.exit(1);
}

function readRows() {
  const [heading, ...lines] = readFileSync(join(folder, 'expected.tsv'), 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
  return lines
    .filter(([name]) => new RegExp(values.match).test(name) && !new RegExp(values.skip).test(name))
    .map((cells) => ({ name: cells[0], ...Object.fromEntries(heading.map((column, i) => [column, cells[i]])) }));
}

const limit = Number(values.timeout);

const ours = {
  name: 'bitproof',
  takes: () => true,
  run: async (row, options) => {
    const run = await measure([...corpus.command(row), ...flags], options);
    return { ...run, outcome: corpus.judge(row, run) };
  },
};

const tools = [ours, ...(values.peers ? (corpus.peers ?? []) : [])];
const tallies = new Map(tools.map(({ name }) => [name, { right: 0, wrong: 0, miss: 0, seconds: 0, par2: 0 }]));

for (const row of readRows()) {
  for (const { name, run } of tools.filter(({ takes }) => takes(row))) {
    const { outcome, seconds, code, stderr } = await run(row, { cwd: corpus.folder?.(row, folder) ?? folder, limit });
    const tally = tallies.get(name);
    tally[outcome]++;
    tally.seconds += seconds;
    tally.par2 += outcome === 'right' ? seconds : 2 * limit;
    const cause =
      outcome === 'right' ? '' : `exit ${code ?? 'timeout'} ${/.*error.*/.exec(stderr)?.[0].slice(0, 200) ?? ''}`;
    console.log([outcome, name, seconds.toFixed(2), row.name, cause].join('\t'));
  }
}

console.log();
printTable(
  ['Tool', 'Right', 'Wrong', 'No answer', 'Time (s)', 'PAR-2 (s)'],
  [...tallies].map(([name, tally]) => [name, ...Object.values(tally)]),
);
process.exitCode = tallies.get('bitproof').wrong > 0 ? 1 : 0;
