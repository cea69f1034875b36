// `$readmemh` and `$readmemb`.
import { dirname, isAbsolute, join } from 'node:path';
import { inputError } from '../../../base/diagnostic.ts';
import { readText } from '../../../base/source.ts';
import * as t from '../../../term/build.ts';
import { isArray, type Term } from '../../../term/term.ts';
import { isFile } from '../slang/sources.ts';
import { isName, type Node } from '../slang/tree.ts';
import { dimensionsOf, lengthOf, lowestIndex, wordOf, wordsOf } from '../slang/types.ts';
import { writeMemory } from './assign.ts';
import { constantText, type FourState, fourStateTerm, readInteger } from './constants.ts';
import { evaluate, variableOf } from './expression.ts';
import type { Process } from './process.ts';

type Task = '$readmemh' | '$readmemb';

export function readMemory(process: Process, [name, destination, ...limits]: Node[], task: Task): Term {
  const target = destination.kind === 'Assignment' ? destination.left : destination;
  const bounds = limits.map((limit) => evaluate(process, limit));
  if (name.constant === undefined || !isName(target) || bounds.some(({ op }) => op !== 'const')) {
    throw process.unsupported(`${task} needs a whole memory, and constants for the rest`, task, 'Use parameters.');
  }
  const memory = variableOf(process, target);
  const [outer] = dimensionsOf(memory.type);
  const [words, { width }] = [wordsOf(memory.type), wordOf(memory.type)];
  const positionOf = (address: bigint): number =>
    ((Number(address) - lowestIndex(outer)) * words.length) / lengthOf(outer);
  const [start = 0, finish = words.length - 1] = bounds.map(({ value }) => positionOf(value));
  const file = findFile(process, constantText(name.constant), task);
  let position = start;
  for (const { text, line } of itemsOf(readText(file))) {
    const bits = readWord(text.replace(/^@/, ''), text.startsWith('@') || task === '$readmemh' ? 4 : 1);
    if (!bits) throw inputError(`'${text}' is not a word that ${task} can read`, { file, line }, 'Correct the file.');
    if (text.startsWith('@')) position = positionOf(bits.ones);
    else if (!words[position] || position < Math.min(start, finish) || position > Math.max(start, finish)) {
      process.design.warn({ message: `this file has more words than '${memory.name}' can take`, location: { file } });
    } else {
      const value = fourStateTerm(bits, width, process.design.netlist);
      if (isArray(memory.value)) {
        const word = { index: t.constant(memory.value.indexWidth, position), low: 0 };
        writeMemory(process, memory, { when: t.TRUE, value, word }, false);
      } else process.write(memory, [{ low: words[position].low, term: value, written: t.TRUE }]);
      position += finish < start ? -1 : 1;
    }
  }
  return t.FALSE;
}

/** A simulator looks in the working folder. Synthesis tools also look beside the source. */
function findFile(process: Process, name: string, task: Task): string {
  const beside = process.location && !isAbsolute(name) ? [join(dirname(process.location.file), name)] : [];
  const file = [name, ...beside].find(isFile);
  if (file) return file;
  throw process.unsupported(
    `${task} cannot find '${name}'`,
    task,
    'Put it in the current folder or beside the source.',
  );
}

function* itemsOf(text: string): Generator<{ text: string; line: number }> {
  const code = text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, (comment) => comment.replace(/[^\n]+/g, ' '));
  for (const [i, line] of code.split('\n').entries()) {
    for (const item of line.match(/\S+/g) ?? []) yield { text: item, line: i + 1 };
  }
}

function readWord(text: string, bitsPerDigit: 1 | 4): FourState | undefined {
  const digits = text.toLowerCase().replaceAll('_', '').replaceAll('?', 'z');
  if (!(bitsPerDigit === 4 ? /^[\da-fxz]+$/ : /^[01xz]+$/).test(digits)) return undefined;
  const expand = (digit: string): string =>
    /[xz]/.test(digit)
      ? digit.repeat(bitsPerDigit)
      : Number.parseInt(digit, 16).toString(2).padStart(bitsPerDigit, '0');
  return readInteger(`1'b${[...digits].map(expand).join('')}`);
}
