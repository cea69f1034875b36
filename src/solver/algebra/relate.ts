// When one product or quotient follows from another. Its operands may be those of the other in either order, shifted
// by constants, or normalised, as a floating-point multiplier may do before or after it multiplies. Sample values
// suggest which. The result comes with the condition under which it holds, so a poor guess costs only time.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { bitLength } from '../../term/value.ts';
import { isNatural } from './lemmas.ts';
import { atWidth, normalised, type Operand, type Operation, resultOf, shiftedBy } from './operation.ts';

/** The values of a term in a fixed series of runs. */
export type Samples = (term: Term) => readonly bigint[];

/** An operand is the other one, normalised if that is asked for, and then shifted left. */
export interface Scaling {
  normalise: boolean;
  shift: number;
}

export interface Link {
  swapped: boolean;
  scalings: [Scaling, Scaling];
}

export const DIRECT_LINKS: Link[] = [false, true].map((swapped) => ({
  swapped,
  scalings: [
    { normalise: false, shift: 0 },
    { normalise: false, shift: 0 },
  ],
}));

export function canLink(from: Operation, to: Operation, { swapped }: Link): boolean {
  if (from.op !== to.op) return false;
  return from.op === 'mul' ? from.exact || from.width >= to.width : from.width === to.width && !swapped;
}

/** If `condition` holds and `result` is that of `from`, then `value` is that of `to`. Precondition: `canLink`. */
export function follow(from: Operation, result: Term, to: Operation, link: Link): { condition: Term; value: Term } {
  const { width } = to;
  const byConstant = (word: Term, shift: number): Term => t.shl(word, t.constant(width, Math.min(shift, width)));
  const targets = link.swapped ? [to.y, to.x] : [to.x, to.y];
  const counts: Term[] = [];
  const equalities = [from.x, from.y].map((operand, i) => {
    const { normalise, shift } = link.scalings[i];
    const normal = normalise ? normalised(operand.bits) : undefined;
    if (normal) counts.push(normal.count);
    const source = atWidth({ ...operand, bits: normal?.shifted ?? operand.bits }, width);
    return t.eq(byConstant(source, shift), atWidth(targets[i], width));
  });
  const scaled = atWidth(resultOf(from, shiftedBy(result, counts)), width);
  return { condition: t.all(equalities), value: byConstant(scaled, link.scalings[0].shift + link.scalings[1].shift) };
}

/** The scaling that most often turns `from` into `to`, and in which runs it does. */
function guessScaling(from: Operation, source: Operand, target: Term, samples: Samples): [Scaling, boolean[]] {
  const { width } = target;
  const [xs, ys] = [samples(source.bits), samples(target)];
  const scale = (x: bigint, { normalise, shift }: Scaling): bigint => {
    const value = source.signed ? BigInt.asIntN(source.bits.width, x) : x;
    return BigInt.asUintN(width, value << BigInt(shift + (normalise ? source.bits.width - bitLength(x) : 0)));
  };
  const shifts = new Set([0]);
  if (from.op === 'mul')
    for (let run = 0; run < 4; run++) shifts.add(Math.max(0, bitLength(ys[run]) - bitLength(xs[run])));
  const scalings = [...shifts].flatMap((shift) =>
    (isNatural(from) ? [false, true] : [false]).map((normalise) => ({ normalise, shift })),
  );
  const trials = scalings.map((scaling): [Scaling, boolean[]] => [
    scaling,
    xs.map((x, run) => x !== 0n && scale(x, scaling) === ys[run]),
  ]);
  return trials.reduce((best, trial) => (count(trial[1]) > count(best[1]) ? trial : best));
}

const count = (hits: boolean[]): number => hits.filter(Boolean).length;

/** The best link, with the share of the runs in which it holds. */
export function guessLink(from: Operation, to: Operation, samples: Samples): { link: Link; share: number } | undefined {
  const guesses = DIRECT_LINKS.filter((link) => canLink(from, to, link)).map(({ swapped }) => {
    const targets = (swapped ? [to.y, to.x] : [to.x, to.y]).map((operand) => atWidth(operand, to.width));
    const [[first, left], [second, right]] = [from.x, from.y].map((source, i) =>
      guessScaling(from, source, targets[i], samples),
    );
    const link: Link = { swapped, scalings: [first, second] };
    return { link, share: count(left.map((hit, run) => hit && right[run])) / left.length };
  });
  return guesses.sort((a, b) => b.share - a.share)[0];
}
