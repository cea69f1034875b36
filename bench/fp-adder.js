// The dual-path binary32 adder of hw-cbmc's examples, beside CaDiCaL on a plain miter of the same question.
//
//   node bench/fp-adder.js FOLDER
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { bitproof, isInstalled, measureExpecting, printTable, scratchFolder } from './measure.js';

const [cwd] = process.argv.slice(2);
if (!cwd) {
  console.error('usage: node bench/fp-adder.js FOLDER');
  process.exit(1);
}

const harness =
  'hw-cbmc fp_adder.c fp_adder.v hw_cbmc_harness.c --module fp_add_sub --bound 1 --property main.assertion.1';
const runs = [
  ['bitproof: RTL against C', 0, bitproof(...harness.split(' '))],
  [
    'bitproof: C against IEEE 754',
    0,
    bitproof('check', 'fp_adder.c', '--function', 'addSpecRNE', '--property', 'addSpecRNE.assertion.1'),
  ],
];
if (isInstalled('cadical') && existsSync(join(cwd, 'plain_miter.cnf'))) {
  runs.push(['cadical: RTL against C, as a plain miter', 20, ['cadical', '-q', 'plain_miter.cnf']]);
}

const rows = [];
for (const [name, code, command] of runs)
  rows.push([name, (await measureExpecting(code, command, { cwd, cache: scratchFolder() })).seconds]);
printTable(['Proof, with an empty cache', 'Time (s)'], rows);
