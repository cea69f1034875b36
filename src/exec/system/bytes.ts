// The content of a large object as one array of bytes, which a transition system can keep as a state.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type Cells, isStored, type Layer } from '../memory/layer.ts';
import type { Memory } from '../memory/memory.ts';
import { entries } from '../memory/trie.ts';
import { toTerm } from '../word.ts';
import { Unfit } from './unfit.ts';

function partsOf(layer: Layer): Layer[] {
  switch (layer.kind) {
    case 'cells':
      return [layer.below, ...entries(layer.cells).flatMap(({ value }) => (isStored(value) ? [] : value.layer))];
    case 'patch':
      return [layer.below, layer.source];
    case 'choice':
      return [layer.a, layer.b];
    default:
      return [];
  }
}

export function arrayOf(memory: Memory, content: Layer): Term {
  const arrays = new Map<Layer, Term>();
  const stack = [content];
  while (stack.length > 0) {
    const layer = stack[stack.length - 1];
    const missing = arrays.has(layer) ? [] : partsOf(layer).filter((part) => !arrays.has(part));
    for (const part of missing) stack.push(part);
    if (missing.length > 0) continue;
    if (!arrays.has(layer))
      arrays.set(
        layer,
        convert(memory, layer, (part) => arrays.get(part) as Term),
      );
    stack.pop();
  }
  return arrays.get(content) as Term;
}

function convert(memory: Memory, layer: Layer, array: (part: Layer) => Term): Term {
  const { pointerBits } = memory.layout;
  switch (layer.kind) {
    case 'array':
      return layer.bytes;
    case 'fill':
      return t.fill(pointerBits, toTerm(layer.byte, 8));
    case 'free':
      layer.array ??= t.fresh('bytes', 8, pointerBits);
      return withCells(memory, layer.array, layer.named, array);
    case 'cells':
      return withCells(memory, array(layer.below), layer.cells, array);
    case 'choice':
      return t.ite(layer.condition, array(layer.a), array(layer.b));
    case 'patch': {
      const [offset, from, length] = [layer.offset, layer.from, layer.length].map((word) => memory.term(word));
      const [below, source] = [array(layer.below), array(layer.source)];
      if (typeof layer.length !== 'bigint' || layer.length > 16n) {
        return t.ite(layer.when, t.copy(below, offset, source, from, length), below);
      }
      let stored = below;
      for (let k = 0n; k < layer.length; k++) {
        stored = t.store(stored, t.add(offset, memory.term(k)), t.select(source, t.add(from, memory.term(k))));
      }
      return t.ite(layer.when, stored, below);
    }
  }
}

function withCells(memory: Memory, below: Term, cells: Cells['cells'], array: (part: Layer) => Term): Term {
  const index = (offset: number): Term => t.constant(memory.layout.pointerBits, offset);
  let bytes = below;
  for (const { from, to, value: cell } of entries(cells)) {
    if (!isStored(cell))
      bytes = t.copy(bytes, index(from), array(cell.layer), index(from + cell.shift), index(to - from));
    else if (cell.pointer) throw new Unfit('a large object holds pointers');
    else {
      for (let at = from; at < to; at++)
        bytes = t.store(bytes, index(at), toTerm(memory.reader.bytesOf(cell, at, at + 1), 8));
    }
  }
  return bytes;
}
