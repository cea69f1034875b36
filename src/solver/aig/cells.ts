// An array blasted whole is one long word: its cells in order of address.
import { type Aig, TRUE } from './aig.ts';
import { add, choose, constantWord, equal, lessThan, subtract, type Word, wordValue } from './words.ts';

const cellCount = (index: Word): number => 2 ** index.length;

function mapCells(array: Word, index: Word, change: (cell: Word, address: Word) => Word): Word {
  const width = array.length / cellCount(index);
  const result: number[] = [];
  for (let at = 0; at < cellCount(index); at++) {
    const cell = change(array.slice(at * width, (at + 1) * width), constantWord(index.length, BigInt(at)));
    for (const bit of cell) result.push(bit);
  }
  return result;
}

export function readCell(aig: Aig, array: Word, index: Word): Word {
  if (index.every((bit) => bit <= TRUE)) {
    const width = array.length / cellCount(index);
    const at = Number(wordValue(index, (bit) => bit === TRUE));
    return array.slice(at * width, (at + 1) * width);
  }
  return index.reduceRight((cells: Word, bit) => {
    return choose(aig, bit, cells.slice(cells.length / 2), cells.slice(0, cells.length / 2));
  }, array);
}

export function writeCell(aig: Aig, array: Word, index: Word, value: Word): Word {
  return mapCells(array, index, (cell, address) => choose(aig, equal(aig, index, address), value, cell));
}

export function fillCells(indexWidth: number, value: Word): Word {
  return Array.from({ length: value.length * 2 ** indexWidth }, (_, i) => value[i % value.length]);
}

export function copyCells(aig: Aig, [array, index, source, sourceIndex, count]: readonly Word[]): Word {
  return mapCells(array, index, (cell, address) => {
    const distance = subtract(aig, address, index);
    return choose(aig, lessThan(aig, distance, count), readCell(aig, source, add(aig, sourceIndex, distance)), cell);
  });
}
