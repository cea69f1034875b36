// Imports go one way. docs/architecture.md draws the same table.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../src/base/package.ts';

const below = {
  base: [],
  term: ['base'],
  solver: ['term'],
  model: ['term'],
  temporal: ['model'],
  exec: ['model', 'solver'],
  lang: ['temporal'],
  engine: ['exec', 'temporal'],
  run: ['engine'],
  report: ['model'],
  job: ['lang', 'run', 'report'],
  cli: ['job'],
};
const sharedLanguages = ['llvm', 'expr', 'smt2'];

const reachable = (layer) => [layer, ...below[layer].flatMap(reachable)];

function mayImport(from, to) {
  const [[layer, folder], [otherLayer, otherFolder]] = [from.split('/'), to.split('/')];
  if (layer === 'lang' && otherLayer === 'lang') return folder === otherFolder || sharedLanguages.includes(otherFolder);
  return reachable(layer).includes(otherLayer);
}

function importsOf(file) {
  const found = readFileSync(packagePath('src', file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g);
  return [...found].map(([, path]) => posix.join(posix.dirname(file), path));
}

test('the rule tells allowed imports from others', () => {
  expect(mayImport('engine/bmc/a.ts', 'term/build.ts')).toBe(true);
  expect(mayImport('lang/c/a.ts', 'lang/llvm/b.ts')).toBe(true);
  expect(mayImport('lang/c/a.ts', 'lang/verilog/b.ts')).toBe(false);
  expect(mayImport('model/a.ts', 'solver/b.ts')).toBe(false);
});

test('every import in the source follows the rule', () => {
  const files = readdirSync(packagePath('src'), { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts'));
  const imports = files.flatMap((file) => importsOf(file).map((target) => [file, target]));
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(([file, target]) => !mayImport(file, target))).toEqual([]);
});
