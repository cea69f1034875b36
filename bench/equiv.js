// Times `equiv` on datapaths, each with an empty cache. Give the folder of hw-cbmc's fp_adder.c to add its rows.
//
//   node bench/equiv.js [FOLDER] [--timeout SECONDS]
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { bitproof, measure, printTable, root, scratchFolder } from './measure.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { timeout: { type: 'string', default: '120' } },
});
const [PROVED, REFUTED] = [0, 10];

function example(title, name) {
  const cwd = join(root, 'examples', name);
  const { holds, fails } = JSON.parse(readFileSync(join(cwd, 'example.json'), 'utf8'));
  return { title, cwd, holds, fails };
}

function multiplier(title, top) {
  return { title, cwd: join(root, 'bench', 'multipliers'), holds: ['equiv', 'multiply.c', `multipliers.sv:${top}`] };
}

function floatAdder(folder) {
  const fails = ['equiv', 'fp_adder.c:add', 'ieee:add', '--map', 'roundingMode=0'];
  const holds = [...fails, '--assume', '!iszero(f) && !iszero(g)'];
  return { title: "fp_adder.c's add against ieee:add, without and with zeros", cwd: resolve(folder), holds, fails };
}

async function seconds(args, expected, cwd) {
  if (!args) return '';
  const run = await measure(bitproof(...args, '--timeout', values.timeout), { cwd, cache: scratchFolder() });
  if (run.code === expected) return run.seconds;
  if (run.code === 5) return `over ${values.timeout}`;
  throw new Error(`${args.join(' ')} exited with ${run.code}, not ${expected}\n${run.stdout}${run.stderr}`);
}

const rows = [];
for (const { title, cwd, holds, fails } of [
  example('Pipelined multiply-accumulate', 'mac'),
  example('Iterative 16-bit divider', 'divider'),
  example('SHA-256 round', 'sha256'),
  multiplier('32-bit multiplier from 16-bit parts', 'from_parts'),
  multiplier('32-bit gate-level array multiplier', 'gate_array'),
  example('32-bit Booth and Wallace multiplier', 'booth'),
  example('binary32 multiplier against ieee:mul', 'fmul'),
  ...positionals.map(floatAdder),
]) {
  rows.push([title, await seconds(holds, PROVED, cwd), await seconds(fails, REFUTED, cwd)]);
}
printTable(['Design', 'Proof (s)', 'Twin refuted (s)'], rows);
