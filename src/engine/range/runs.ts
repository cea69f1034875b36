// Long runs of members, without a call for each. Any choice of the other variables as functions of the value gives a
// formula in the value alone, whose models are all members, and which can be negated. The choices tried keep a known
// model, but for at most one variable, which moves in step with the value.
import type { Model } from '../../solver/circuit.ts';
import type { Solver } from '../../solver/solver.ts';
import * as t from '../../term/build.ts';
import { evaluator } from '../../term/evaluate.ts';
import { isArray, type Term } from '../../term/term.ts';
import { postOrder, substitution } from '../../term/walk.ts';
import { type Find, nearest, Undecided } from './nearest.ts';

const MOST_MOVES = 64;
const BUDGET = { conflicts: 5000, milliseconds: 1000 };

/** For each 1 that the value grows, `variable` grows by `slope`. */
interface Move {
  variable: Term;
  slope: bigint;
}

export const within = (value: Term, low: bigint, high: bigint): Term =>
  low === high
    ? t.eq(value, t.constant(value.width, low))
    : t.and(t.ule(t.constant(value.width, low), value), t.ule(value, t.constant(value.width, high)));

/** A value that comes from dividing a variable, or from its high bits, needs a steeper slope than 1. */
function movesOf(formula: Term, value: Term): Move[] {
  const terms = postOrder([formula]);
  const steep = terms.flatMap(({ op, low, args }) => {
    if (op === 'extract') return [1n << BigInt(low)];
    if (op === 'ashr' && args[1].value < args[1].width) return [1n << args[1].value];
    return op === 'udiv' || op === 'sdiv' ? [args[1].value] : [];
  });
  const variables = terms.filter((term) => term.op === 'var' && term !== value && !isArray(term)).slice(0, MOST_MOVES);
  const moves = [...new Set([1n, -1n, ...steep])].flatMap((slope) =>
    variables.map((variable) => ({ variable, slope })),
  );
  return [{ variable: value, slope: 0n }, ...moves.slice(0, MOST_MOVES)];
}

export class Runs {
  private readonly formula: Term;
  private readonly value: Term;
  private readonly moves: Move[];
  private readonly makeSolver: () => Solver;

  /** `value` is a variable. */
  constructor(formula: Term, value: Term, makeSolver: () => Solver) {
    this.formula = formula;
    this.value = value;
    this.moves = movesOf(formula, value);
    this.makeSolver = makeSolver;
  }

  /** Every number from the model's value to the result, which goes no further than `limit`, is a member. */
  async end(model: Model, limit: bigint): Promise<bigint> {
    const member = model(this.value) as bigint;
    const direction = member < limit ? 1n : -1n;
    const move = member === limit ? undefined : this.moves.find((each) => this.reaches(each, model, direction));
    if (!move) return member;
    const solver = this.makeSolver();
    const outside: Find = async (low, high) => {
      const answer = solver.check([within(this.value, low, high)], BUDGET);
      if (answer === 'unknown') throw new Undecided();
      return answer === 'sat' ? (solver.value(this.value) as bigint) : undefined;
    };
    try {
      solver.assert(t.not(this.instance(move, model)));
      const gap = await nearest(outside, member + direction, limit);
      return gap === undefined ? limit : gap - direction;
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      this.moves.splice(this.moves.indexOf(move), 1);
      return member;
    } finally {
      solver.dispose();
    }
  }

  /** Whether the move gives a model of the next value. */
  private reaches({ variable: moved, slope }: Move, model: Model, direction: bigint): boolean {
    const evaluate = evaluator((variable) => {
      if (variable !== moved && variable !== this.value) return model(variable);
      const growth = variable === this.value ? direction : direction * slope;
      return BigInt.asUintN(variable.width, (model(variable) as bigint) + growth);
    });
    return evaluate(this.formula) === 1n;
  }

  private instance({ variable: moved, slope }: Move, model: Model): Term {
    const { value } = this;
    return substitution((variable) => {
      if (variable === value) return undefined;
      if (variable !== moved) return t.literal(variable, model(variable));
      const offset = (model(moved) as bigint) - slope * (model(value) as bigint);
      const scaled = t.mul(t.resize(value, moved.width), t.constant(moved.width, slope));
      return t.add(scaled, t.constant(moved.width, offset));
    })(this.formula);
  }
}
