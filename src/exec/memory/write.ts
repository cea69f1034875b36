// Changes to the content of an object: stores, copies, and the merge of two versions.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { choose, type Word } from '../word.ts';
import type { Cell, Cells, Layer, Patch, Shape, View } from './layer.ts';
import { cellsOver, isStored, piecesOf, positionsOf, withCell, ZEROS } from './layer.ts';
import { FEW_POSITIONS, type Reader, widthOf } from './read.ts';
import { differences, KEY_LIMIT, newOwner } from './trie.ts';

/** A copy of up to so many bytes moves cells. A longer one is a layer. */
const SHORT_COPY = 512;

export interface Write extends Shape {
  when: Term;
  offset: Word;
  value: Word;
}

/** Whether old and new bytes can share one term, with no cast between pointer and integer. */
function agrees(cell: Cell | undefined, start: number, { size, pointer }: Shape): boolean {
  if (!isStored(cell)) return true;
  return pointer ? cell.pointer && cell.start === start && cell.size === size : !cell.pointer;
}

export function write(reader: Reader, content: Cells, change: Write, owner: number): Cells {
  const { when, offset, value, size, pointer } = change;
  const put = (into: Cells, start: number, word: Word): Cells =>
    withCell(into, start, start + size, { start, size, pointer, value: word }, owner);
  if (when === t.TRUE && typeof offset === 'bigint' && offset < KEY_LIMIT - size) {
    return put(content, Number(offset), value);
  }
  const positions =
    typeof offset === 'bigint' ? [Number(offset)] : positionsOf(offset, content.extent - size, FEW_POSITIONS);
  const fits = (start: number): boolean =>
    start < KEY_LIMIT - size && piecesOf(content.cells, start, size).every(({ cell }) => agrees(cell, start, change));
  if (!positions?.every(fits)) {
    const source = put(cellsOver(ZEROS, size), 0, value);
    return patched(content, { when, offset, length: BigInt(size), source, from: 0n });
  }
  return positions.reduce((into, start) => {
    const here = typeof offset === 'bigint' ? when : t.and(when, t.eq(offset, t.constant(offset.width, start)));
    return put(into, start, choose(here, value, reader.read(into, BigInt(start), change), widthOf(change)));
  }, content);
}

export type Copy = Omit<Patch, 'kind' | 'below'>;

function patched(content: Cells, copy: Copy): Cells {
  return cellsOver({ kind: 'patch', ...copy, below: content }, content.extent);
}

/** Precondition: `owner` owns no part of the source. */
export function copyInto(content: Cells, copy: Copy, owner: number): Cells {
  const { when, offset, length, source, from } = copy;
  if (when !== t.TRUE || typeof offset !== 'bigint' || typeof length !== 'bigint' || typeof from !== 'bigint') {
    return patched(content, copy);
  }
  if (
    from === 0n &&
    Number(length) === content.extent &&
    (source.kind !== 'cells' || source.extent === content.extent)
  ) {
    return source.kind === 'cells' ? source : cellsOver(source, content.extent);
  }
  if (length > SHORT_COPY || offset + length >= KEY_LIMIT || from >= KEY_LIMIT) return patched(content, copy);
  const shift = Number(from - offset);
  const { cells, below } = source.kind === 'cells' ? source : cellsOver(source, Infinity);
  return piecesOf(cells, Number(from), Number(length)).reduce((into, { from, to, cell }) => {
    const moved: Cell = isStored(cell)
      ? { ...cell, start: cell.start - shift }
      : { layer: cell?.layer ?? below, shift: (cell?.shift ?? 0) + shift };
    return withCell(into, from - shift, to - shift, moved, owner);
  }, content);
}

/** `a` where the condition holds, else `b`. Neither may be changed in place afterwards. */
export function mergeContent(reader: Reader, condition: Term, a: Cells, b: Cells): Cells {
  if (a === b) return a;
  const choice: Layer = { kind: 'choice', condition, a, b };
  if (a.below !== b.below && !(isPlain(a.below) && isPlain(b.below) && a.extent <= SHORT_COPY)) {
    return cellsOver(choice, a.extent);
  }
  const sameBelow = a.below === b.below;
  const undecided: View = { layer: choice, shift: 0 };
  const owner = newOwner();
  let merged = sameBelow ? a : { ...a, below: choice };
  for (const { from, to, a: x, b: y } of differences(a.cells, b.cells)) {
    const shape = { size: to - from, pointer: [x, y].some((cell) => isStored(cell) && cell.pointer) };
    const typed = (isStored(x) || isStored(y)) && agrees(x, from, shape) && agrees(y, from, shape);
    const side = (content: Cells): Word => reader.read(content, BigInt(from), shape);
    const cell = typed
      ? { start: from, ...shape, value: choose(condition, side(a), side(b), widthOf(shape)) }
      : undecided;
    merged = withCell(merged, from, to, cell, owner);
  }
  return merged;
}

const isPlain = ({ kind }: Layer): boolean => kind === 'free' || kind === 'fill';
