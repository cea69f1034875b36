// The CRC example from start to verdict, with an empty cache and with a filled one.
import { join } from 'node:path';
import { bitproof, measureExpecting, median, printTable, root, scratchFolder } from './measure.js';

const command = bitproof('check', 'harness.c', 'crc32.v');
const cwd = join(root, 'examples', 'crc');
const filled = scratchFolder();

await measureExpecting(0, command, { cwd, cache: filled });
const cold = await median(5, () => measureExpecting(0, command, { cwd, cache: scratchFolder() }));
const warm = await median(5, () => measureExpecting(0, command, { cwd, cache: filled }));

printTable(
  ['CRC example', 'Time (s)'],
  [
    ['empty cache', cold.seconds],
    ['repeated', warm.seconds],
  ],
);
