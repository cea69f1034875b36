// Equal arrays after long copies, which cannot be compared cell by cell. Such an array is constant between a few
// boundaries. So a stretch on which the sides differ is mended as a whole, in a variable that is still free there.
// Every value that is written is forced, so where neither side is free, the model is wrong.
import { apply } from '../../term/evaluate.ts';
import { isArray, type Term } from '../../term/term.ts';
import type { ArrayValue } from '../../term/value.ts';
import type { Contents, Place } from './contents.ts';

export interface ModelView {
  contents: Contents;
  wordValue(word: Term): bigint;
  /** The value that a read at this address comes to, or the cell of a variable. */
  resolve(array: Term, address: bigint): bigint | Place;
}

/** An array that is equal to itself shifted is mended one cell at a time. */
const MOST_REPAIRS = 1000;

function arrayValue(root: Term, { contents, wordValue }: ModelView): ArrayValue {
  const values = new Map<Term, ArrayValue>();
  for (const stack = [root]; stack.length > 0; ) {
    const term = stack[stack.length - 1];
    const args = term.op === 'ite' ? [term.args[wordValue(term.args[0]) ? 1 : 2]] : term.args;
    const missing = args.find((arg) => isArray(arg) && !values.has(arg));
    if (missing) stack.push(missing);
    else {
      const given = args.map((arg) => values.get(arg) ?? wordValue(arg));
      const value = term.op === 'var' ? contents.valueOf(term) : term.op === 'ite' ? given[0] : apply(term, given);
      values.set(stack.pop() as Term, value as ArrayValue);
    }
  }
  return values.get(root) as ArrayValue;
}

/** Makes all the equalities true, or gives an address at which they cannot be. */
export function mendRanges(equalities: readonly Term[], view: ModelView): 'mended' | 'gave up' | bigint {
  for (let repairs = 0, settled = 0, next = 0; settled < equalities.length; ) {
    const sides = equalities[next].args;
    const values = sides.map((side) => arrayValue(side, view));
    const stretch = values[0].difference(values[1]);
    if (!stretch) {
      settled++;
      next = (next + 1) % equalities.length;
      continue;
    }
    const ends = sides.map((side) => view.resolve(side, stretch.start));
    const free = ends.findIndex((end) => typeof end !== 'bigint' && view.contents.isFree(end));
    if (free < 0) return stretch.start;
    if (++repairs > MOST_REPAIRS) return 'gave up';
    view.contents.fillRange(ends[free] as Place, stretch.count, values[1 - free].read(stretch.start));
    settled = 0;
  }
  return 'mended';
}
