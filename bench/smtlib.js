// `bitproof solve` beside z3 and cvc5, on every .smt2 file under a folder.
//
//   node bench/smtlib.js FOLDER [--limit 20] [--match PATTERN] [--plot cactus.svg] [--techniques] [--alone]
//
// PAR-2 is the total time, in which a miss counts as twice the limit. `--techniques` runs bitproof once more without each
// of its techniques, on the files that it solved. `--alone` leaves out the other solvers.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { bitproof, isInstalled, measure, printTable, root } from './measure.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    limit: { type: 'string', default: '20' },
    match: { type: 'string', default: '' },
    plot: { type: 'string' },
    techniques: { type: 'boolean' },
    alone: { type: 'boolean' },
  },
});
if (positionals.length !== 1) {
  console.error(
    'usage: node bench/smtlib.js FOLDER [--limit 20] [--match PATTERN] [--plot FILE] [--techniques] [--alone]',
  );
  process.exit(1);
}
const [folder] = positionals;
const limit = Number(flags.limit);

const RIVALS = [
  ['z3', ['z3']],
  ['cvc5', ['cvc5']],
  ['cvc5, eager', ['cvc5', '--bitblast=eager', '--no-incremental']],
];

/** A file's `:status`, and without one the first answer that any solver gave. */
const known = new Map();

async function runOn(files, name, command) {
  const runs = new Map();
  for (const file of files) {
    const path = join(folder, file);
    const { stdout, seconds } = await measure([...command, path], { limit });
    const answer = /^(un)?sat$/m.exec(stdout)?.[0];
    if (!known.get(file)) known.set(file, /:status\s+((un)?sat)\b/.exec(readFileSync(path, 'utf8'))?.[1] ?? answer);
    const outcome = !answer ? 'missed' : answer === known.get(file) ? 'solved' : 'wrong';
    console.error(`${name}\t${file}\t${outcome}\t${seconds.toFixed(2)}`);
    runs.set(file, { outcome, seconds });
  }
  return runs;
}

const timesOf = (runs) =>
  [...runs.values()].filter(({ outcome }) => outcome === 'solved').map(({ seconds }) => seconds);

function score(runs) {
  const times = timesOf(runs);
  const wrong = [...runs.values()].filter(({ outcome }) => outcome === 'wrong').length;
  return [times.length, wrong, times.reduce((sum, each) => sum + each, 2 * limit * (runs.size - times.length))];
}

/** How many files each solver finishes within a time, which is on a logarithmic axis. */
function cactusPlot(results, total) {
  const [left, right, top, bottom, shortest] = [60, 620, 20, 340, 0.01];
  const colours = ['#0969da', '#cf222e', '#1a7f37', '#9a6700'];
  const x = (count) => (left + ((right - left) * count) / total).toFixed(1);
  const y = (time) =>
    bottom - Math.round(((bottom - top) * Math.log(Math.max(1, time / shortest))) / Math.log(limit / shortest));
  const text = (at, level, words, more = '') => `<text x="${at}" y="${level}" ${more}>${words}</text>`;
  const grid = [0.01, 0.1, 1, 10, 100, 1000]
    .filter((time) => time <= limit)
    .map((time) => `<path d="M${left} ${y(time)}H${right}" stroke="#ddd"/>${text(10, y(time) + 4, `${time} s`)}`);
  const ticks = [0, 1, 2, 3, 4].map((quarter) => Math.round((total * quarter) / 4));
  const curves = [...results].map(([name, runs], i) => {
    const times = timesOf(runs).sort((a, b) => a - b);
    const points = times.map((time, rank) => `${x(rank + 1)},${y(time)}`).join(' ');
    const label = text(left + 10, top + 16 * (i + 1), `${name} (${times.length})`, `fill="${colours[i]}"`);
    return `<polyline points="${points}" fill="none" stroke="${colours[i]}" stroke-width="2"/>${label}`;
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 390" font-family="sans-serif" font-size="13">',
    '<title>Files solved against the time for each</title><rect width="640" height="390" fill="white"/>',
    ...grid,
    ...ticks.map((count) => text(x(count), bottom + 18, count, 'text-anchor="middle"')),
    text((left + right) / 2, bottom + 40, 'files solved', 'text-anchor="middle"'),
    ...curves,
    '</svg>\n',
  ].join('\n');
}

const files = readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith('.smt2') && new RegExp(flags.match).test(file))
  .sort();
const results = new Map([['bitproof', await runOn(files, 'bitproof', bitproof('solve'))]]);
for (const [name, command] of flags.alone ? [] : RIVALS) {
  if (isInstalled(command[0])) results.set(name, await runOn(files, name, command));
}
printTable(
  ['Solver', `Solved of ${files.length}`, 'Wrong', 'PAR-2 (s)'],
  [...results].map(([name, runs]) => [name, ...score(runs)]),
);
if (flags.plot) writeFileSync(flags.plot, cactusPlot(results, files.length));

if (flags.techniques) {
  const source = readFileSync(join(root, 'src', 'solver', 'techniques.ts'), 'utf8');
  const techniques = /TECHNIQUES = \[([^\]]*)\]/.exec(source)[1].match(/\w+/g);
  const solved = new Map([...results.get('bitproof')].filter(([, { outcome }]) => outcome === 'solved'));
  const [count, , time] = score(solved);
  const rows = [];
  for (const technique of techniques) {
    process.env.BITPROOF_WITHOUT = technique;
    const [countWithout, wrong, timeWithout] = score(
      await runOn(solved.keys(), `without ${technique}`, bitproof('solve')),
    );
    rows.push([technique, count - countWithout, timeWithout - time, wrong]);
  }
  printTable(['Technique', 'Files gained', 'PAR-2 saved (s)', 'Wrong without it'], rows);
}
process.exitCode = score(results.get('bitproof'))[1] > 0 ? 1 : 0;
