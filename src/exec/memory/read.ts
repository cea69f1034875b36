// Reads a value out of layered content. Layers can be thousands deep, so each reader is a generator that yields the
// reads that it needs, and one loop runs them all.
import type { Layout } from '../../model/program.ts';
import { OBJECT_BITS } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { decide, factsOf, isMultiple, settle } from '../facts.ts';
import { choose, join, minus, plus, slice, toTerm, toWord, type Word } from '../word.ts';
import type { Addresses } from './addresses.ts';
import type { Cell, Cells, Free, Layer, Patch, Shape, Stored } from './layer.ts';
import { isStored, piecesOf, positionsOf, ZEROS } from './layer.ts';
import { entries, get, set } from './trie.ts';

interface Request extends Shape {
  layer: Layer;
  offset: Word;
}

type Reading = Generator<Request, Word, Word>;

/** Up to so many possible offsets, an access at an unknown offset is spelled out for each. */
export const FEW_POSITIONS = 256;

/** The variables of free content are shared by all states, and only ever added to. */
const FREE_OWNER = -1;

export const widthOf = ({ size, pointer }: Shape): number => 8 * size + (pointer ? OBJECT_BITS : 0);

export class Reader {
  readonly layout: Layout;
  private readonly addresses: Addresses;

  constructor(layout: Layout, addresses: Addresses) {
    this.layout = layout;
    this.addresses = addresses;
  }

  /** The result means nothing where the bytes lie outside the object. */
  read(content: Cells, offset: Word, { size, pointer }: Shape): Word {
    const whole = typeof offset === 'bigint' ? wholeCell(content, Number(offset), size) : undefined;
    if (whole?.pointer === pointer) return whole.value;
    const stack = [this.any({ layer: content, offset, size, pointer })];
    let result: Word = 0n;
    while (stack.length > 0) {
      const step: IteratorResult<Request, Word> = stack[stack.length - 1].next(result);
      if (step.done) {
        result = step.value;
        stack.pop();
      } else stack.push(this.any(step.value));
    }
    return result;
  }

  /** Some of the bytes of a cell, as an integer. */
  bytesOf(cell: Stored, from: number, to: number): Word {
    const integer = cell.pointer ? this.addresses.toInteger(cell.value) : cell.value;
    const skipped = this.layout.bigEndian ? cell.start + cell.size - to : from - cell.start;
    return slice(integer, 8 * skipped, 8 * (to - from));
  }

  private *any(request: Request): Reading {
    const { layer, offset, size, pointer } = request;
    switch (layer.kind) {
      case 'cells':
        return yield* typeof offset === 'bigint'
          ? this.known(layer, request, offset)
          : this.unknown(layer, request, offset);
      case 'free':
        return yield* this.free(layer, request);
      case 'fill':
        return layer.byte === 0n ? 0n : this.assemble(new Array(size).fill([layer.byte, 1]), pointer);
      case 'array': {
        const byte = (k: number): Word => toWord(t.select(layer.bytes, this.term(this.plus(offset, k))));
        return this.assemble(
          Array.from({ length: size }, (_, k) => [byte(k), 1]),
          pointer,
        );
      }
      default: {
        const key = `${typeof offset === 'bigint' ? offset : `#${offset.id}`} ${pointer ? 'p' : size}`;
        layer.reads ??= new Map();
        let value = layer.reads.get(key);
        if (value !== undefined) return value;
        if (layer.kind === 'patch') value = yield* this.patch(layer, request);
        else {
          const [a, b] = [yield { ...request, layer: layer.a }, yield { ...request, layer: layer.b }];
          value = choose(layer.condition, a, b, widthOf(request));
        }
        layer.reads.set(key, value);
        return value;
      }
    }
  }

  private *known(content: Cells, request: Request, offset: bigint): Reading {
    const start = Number(offset);
    const pieces = piecesOf(content.cells, start, request.size);
    const { cell } = pieces[0];
    if (pieces.length === 1 && !isStored(cell)) {
      return yield { ...request, layer: cell?.layer ?? content.below, offset: this.plus(offset, cell?.shift ?? 0) };
    }
    if (pieces.length === 1 && isStored(cell) && cell.size === request.size && cell.pointer === request.pointer) {
      return cell.value;
    }
    const parts: [Word, number][] = [];
    for (const { from, to, cell } of pieces) {
      const size = to - from;
      if (isStored(cell)) parts.push([this.bytesOf(cell, from, to), size]);
      else parts.push([yield { layer: content, offset: BigInt(from), size, pointer: false }, size]);
    }
    return this.assemble(parts, request.pointer);
  }

  private *unknown(content: Cells, request: Request, offset: Term): Reading {
    const { cells, below, extent } = content;
    const last = extent - request.size;
    const few = positionsOf(offset, last, FEW_POSITIONS);
    const touched = few ? [] : touchedPositions(content, offset, request.size);
    const positions = few ?? positionsOf(offset, last, 4 * touched.length);
    const spelled = few !== undefined && (below.kind === 'free' || few.length === 1);
    const values: Word[] = [];
    let beneath: Word | undefined;
    for (const position of positions ?? touched) {
      if (spelled || piecesOf(cells, position, request.size).some(({ cell }) => cell)) {
        values.push(yield { ...request, offset: BigInt(position) });
      } else {
        beneath ??= yield { ...request, layer: below };
        values.push(beneath);
      }
    }
    const width = widthOf(request);
    if (positions) return positions.length > 0 ? multiplex(offset, positions, values, width) : 0n;
    const at = (k: number): Term => t.eq(offset, t.constant(offset.width, touched[k]));
    return values.reduce<Word>(
      (rest, value, k) => choose(at(k), value, rest, width),
      yield { ...request, layer: below },
    );
  }

  private *free(layer: Free, { offset, size, pointer }: Request): Reading {
    if (typeof offset !== 'bigint' || offset > 2 ** 29) layer.array ??= t.fresh('bytes', 8, this.layout.pointerBits);
    else if (!layer.array) {
      for (const { from, to, cell } of piecesOf(layer.named, Number(offset), size)) {
        if (cell) continue;
        const named: Cell = { start: from, size: to - from, pointer: false, value: t.fresh('free', 8 * (to - from)) };
        layer.named = set(layer.named, from, to, named, FREE_OWNER);
      }
    }
    const below: Layer = layer.array ? { kind: 'array', bytes: layer.array } : ZEROS;
    const content: Cells = { kind: 'cells', cells: layer.named, below, extent: layer.extent };
    const integer = yield { layer: content, offset, size, pointer: false };
    // A pointer that was never set points into no object.
    return pointer ? join(0n, OBJECT_BITS, integer, 8 * size) : integer;
  }

  private *patch(patch: Patch, request: Request): Reading {
    const { offset, size, pointer } = request;
    const distance = settle(minus(offset, patch.offset, this.layout.pointerBits));
    const [into, length] = [this.term(distance), this.term(patch.length)];
    const aligned = isMultiple(patch.length, size) && isMultiple(distance, size);
    const ends = this.term(this.plus(distance, size - 1));
    const covers = (at: Term): Term => t.and(patch.when, decide(t.ult(at, length)));
    const exact = (): Term => t.and(patch.when, decide(t.eq(this.term(offset), this.term(patch.offset))));
    const inside =
      patch.length === BigInt(size)
        ? exact()
        : t.and(covers(into), aligned ? t.TRUE : t.and(covers(ends), t.ule(into, ends)));
    const straddles = aligned
      ? t.FALSE
      : t.and(t.not(inside), t.or(covers(into), t.and(patch.when, t.ult(ends, into))));
    if (straddles !== t.FALSE && !pointer) return yield* this.bytewise(request);
    const width = widthOf(request);
    let value = inside === t.TRUE || straddles === t.TRUE ? 0n : yield { ...request, layer: patch.below };
    if (straddles !== t.FALSE) value = choose(straddles, yield* this.bytewise(request), value, width);
    if (inside === t.FALSE) return value;
    const from = patch.length === BigInt(size) ? patch.from : plus(patch.from, distance, this.layout.pointerBits);
    return choose(inside, yield { ...request, layer: patch.source, offset: from }, value, width);
  }

  private *bytewise({ layer, offset, size, pointer }: Request): Reading {
    const parts: [Word, number][] = [];
    for (let k = 0; k < size; k++)
      parts.push([yield { layer, offset: this.plus(offset, k), size: 1, pointer: false }, 1]);
    return this.assemble(parts, pointer);
  }

  /** Joins values, each with its number of bytes, given from the lowest address up. */
  private assemble(parts: [Word, number][], pointer: boolean): Word {
    let [value, size] = parts[0];
    for (const [part, bytes] of parts.slice(1)) {
      value = this.layout.bigEndian ? join(value, 8 * size, part, 8 * bytes) : join(part, 8 * bytes, value, 8 * size);
      size += bytes;
    }
    return pointer ? this.addresses.toPointer(value) : value;
  }

  private plus(offset: Word, bytes: number): Word {
    return plus(offset, BigInt(bytes), this.layout.pointerBits);
  }

  private term(offset: Word): Term {
    return toTerm(offset, this.layout.pointerBits);
  }
}

function wholeCell({ cells }: Cells, start: number, size: number): Stored | undefined {
  const cell = get(cells, start);
  if (!isStored(cell) || cell.start !== start || cell.size !== size) return undefined;
  for (let at = start + 1; at < start + size; at++) if (get(cells, at) !== cell) return undefined;
  return cell;
}

/** The values of `offset` at which a read of `size` bytes meets a cell. */
function touchedPositions({ cells }: Cells, offset: Term, size: number): number[] {
  const { min, max, stride } = factsOf(offset);
  // A negative offset is a large one, which keeps its remainder only for a power of two.
  const step = Number(min < 0n && offset.width <= 30 ? stride & -stride : stride);
  const residue = Number(((min % BigInt(step)) + BigInt(step)) % BigInt(step));
  const positions: number[] = [];
  for (const { from, to } of entries(cells)) {
    const first = Math.max(from - size + 1, (positions.at(-1) ?? -1) + 1);
    for (let at = residue + Math.ceil((first - residue) / step) * step; at < to; at += step) {
      if (min < 0n || (at >= min && at <= max)) positions.push(at);
    }
  }
  return positions;
}

/** Precondition: `positions` rise, and the offset is one of them. So the bits in which they differ tell them apart. */
function multiplex(offset: Term, positions: number[], values: Word[], width: number): Word {
  const among = (from: number, to: number): Word => {
    if (to - from === 1) return values[from];
    const bit = (BigInt(positions[from]) ^ BigInt(positions[to - 1])).toString(2).length - 1;
    let middle = from;
    while (Math.floor(positions[middle] / 2 ** bit) % 2 === 0) middle++;
    return choose(t.bit(offset, bit), among(middle, to), among(from, middle), width);
  };
  return among(0, positions.length);
}
