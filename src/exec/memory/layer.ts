// The content of an object. On top lie the cells written at known offsets, each value whole, as it was stored. What
// cannot be placed, a write at an unknown offset or a long copy, is one layer over the older content and costs nothing
// until it is read (after Falke, Merz and Sinz, "Extending the Theory of Arrays: memset, memcpy, and Beyond").
import type { Term } from '../../term/term.ts';
import { factsOf } from '../facts.ts';
import type { Word } from '../word.ts';
import { EMPTY, get, set, type Trie } from './trie.ts';

/** How some bytes are read or written. */
export interface Shape {
  size: number;
  pointer: boolean;
}

export interface Stored extends Shape {
  start: number;
  value: Word;
}

/** Bytes that are those of another layer, `shift` further on. */
export interface View {
  layer: Layer;
  shift: number;
}

/** Each byte of a cell refers to it, so to overwrite part of one is to point those bytes elsewhere. */
export type Cell = Stored | View;

export interface Cells {
  kind: 'cells';
  cells: Trie<Cell>;
  below: Layer;
  /** No valid access reaches past so many bytes. */
  extent: number;
}

/** Any bytes. They get a variable for each read at a known offset, and one array once an offset is unknown. */
export interface Free {
  kind: 'free';
  named: Trie<Cell>;
  extent: number;
  array?: Term;
}

/** Where `when` holds, `length` bytes at `offset` are those of `source` at `from`. */
export interface Patch {
  kind: 'patch';
  when: Term;
  offset: Word;
  length: Word;
  source: Layer;
  from: Word;
  below: Layer;
  reads?: Map<string, Word>;
}

export type Layer =
  | Cells
  | Free
  | Patch
  | { kind: 'fill'; byte: Word }
  | { kind: 'array'; bytes: Term }
  | { kind: 'choice'; condition: Term; a: Layer; b: Layer; reads?: Map<string, Word> };

export const ZEROS: Layer = { kind: 'fill', byte: 0n };

export const freeLayer = (extent: number): Free => ({ kind: 'free', named: EMPTY, extent });

export const cellsOver = (below: Layer, extent: number): Cells => ({ kind: 'cells', cells: EMPTY, below, extent });

export function extentOf(size: Word): number {
  if (typeof size === 'bigint') return Number(size);
  const { min, max } = factsOf(size);
  return min >= 0n ? Number(max) : Infinity;
}

export const isStored = (cell: Cell | undefined): cell is Stored => cell !== undefined && 'value' in cell;

export function withCell(content: Cells, from: number, to: number, cell: Cell, owner: number): Cells {
  const cells = set(content.cells, from, to, cell, owner);
  return cells === content.cells ? content : { kind: 'cells', cells, below: content.below, extent: content.extent };
}

/** Splits a range of bytes wherever their cell changes. */
export function piecesOf(cells: Trie<Cell>, start: number, size: number): { from: number; to: number; cell?: Cell }[] {
  const pieces = [{ from: start, to: start + 1, cell: get(cells, start) }];
  for (let at = start + 1; at < start + size; at++) {
    const cell = get(cells, at);
    const last = pieces[pieces.length - 1];
    if (cell === last.cell) last.to++;
    else pieces.push({ from: at, to: at + 1, cell });
  }
  return pieces;
}

/** The offsets from 0 to `last` that a term may be, if they are at most `limit`. */
export function positionsOf(offset: Term, last: number, limit: number): number[] | undefined {
  const { min, max, stride, values } = factsOf(offset);
  if (values) {
    const positions = values.filter((value) => value <= last).map(Number);
    return positions.length <= limit ? positions.sort((a, b) => a - b) : undefined;
  }
  if (min < 0n && last >= 2 ** (offset.width - 1)) return undefined;
  const first = Number(min >= 0n ? min : ((min % stride) + stride) % stride);
  const count = Math.max(0, Math.floor((Math.min(Number(max), last) - first) / Number(stride)) + 1);
  return count <= limit ? Array.from({ length: count }, (_, k) => first + k * Number(stride)) : undefined;
}
