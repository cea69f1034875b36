// Declared functions. One over bit-vectors is an array, indexed by its arguments side by side, and the solver's lemmas
// on arrays serve it. One that takes or gives arrays or declared sorts has a variable for each application, as in
// Ackermann's reduction, and a lemma of congruence is added only once a model breaks it.
import * as t from '../../term/build.ts';
import { type Evaluator, evaluator } from '../../term/evaluate.ts';
import type { Term } from '../../term/term.ts';
import { type ArrayValue, mask, sameValue, type Value, zeroValue } from '../../term/value.ts';
import { postOrder } from '../../term/walk.ts';
import { canonical, type Sort, type Typed } from './sorts.ts';

export interface Declared {
  kind: 'declared';
  /** As it was written. */
  symbol: string;
  parameters: Sort[];
  result: Sort;
  /** The constant itself, or the array that is the function. */
  variable?: Term;
  /** Without that, the variable of each application, by the ids of its arguments. */
  applied: Map<string, Term>;
}

interface Application {
  declared: Declared;
  args: Term[];
  variable: Term;
}

/** A function in a model. */
export interface Graph {
  points: [args: Value[], result: Value][];
  otherwise: Value;
}

export interface Interpretation {
  evaluate: Evaluator;
  graphOf(declared: Declared): Graph;
  /** True conditions that the model breaks. It is a model of the script only if there are none. */
  lemmas: Term[];
}

let variables = 0;

/** No symbol has a bar in it, so the name is unlike that of any other variable. */
function variableFor(name: string, width: number, indexWidth: number): Term {
  return t.variable(`${name}|${variables++}`, width, indexWidth);
}

export function congruence(a: Application, b: Application): Term {
  return t.implies(t.all(a.args.map((arg, i) => t.eq(arg, b.args[i]))), t.eq(a.variable, b.variable));
}

export class Functions {
  private readonly applications = new Map<Term, Application>();
  /** The constants of declared sorts. */
  private readonly elements = new Set<Term>();

  introduce(symbol: string, parameters: Sort[], result: Sort): Declared {
    const declared: Declared = { kind: 'declared', symbol, parameters, result, applied: new Map() };
    const isPlain = ({ kind }: Sort): boolean => kind !== 'array' && kind !== 'declared';
    if (parameters.length === 0 || (parameters.every(isPlain) && result.kind !== 'array')) {
      const indexWidth = parameters.reduce((sum, { width }) => sum + width, result.indexWidth);
      declared.variable = variableFor(symbol, result.width, indexWidth);
      if (parameters.length === 0 && result.kind === 'declared') this.elements.add(declared.variable);
    }
    return declared;
  }

  apply(declared: Declared, args: Term[]): Typed {
    const { symbol, result, variable: whole, applied } = declared;
    if (whole) return canonical(result, args.length === 0 ? whole : t.select(whole, t.concatAll(args)));
    const key = args.map(({ id }) => id).join();
    const variable = applied.get(key) ?? variableFor(symbol, result.width, result.indexWidth);
    applied.set(key, variable);
    this.applications.set(variable, { declared, args, variable });
    return canonical(result, variable);
  }

  /** The applications in these terms, and in their arguments, the inner ones first. */
  applicationsIn(roots: readonly Term[], seen: Set<Term> = new Set()): Application[] {
    const found: Application[] = [];
    const pending = this.applications.size > 0 ? [roots] : [];
    for (const terms of pending) {
      for (const term of postOrder(terms, seen)) {
        const application = this.applications.get(term);
        if (application) pending.push(application.args);
        if (application) found.push(application);
      }
    }
    return found.sort((a, b) => a.variable.id - b.variable.id);
  }

  /** Extends a model of the conditions to all terms. */
  interpret(conditions: readonly Term[], model: (variable: Term) => Value): Interpretation {
    const constrained = new Set<Term>();
    if (this.applications.size > 0) postOrder(conditions, constrained);
    const given = this.spreadElements(constrained, model);
    const evaluate = evaluator((variable) => given.get(variable) ?? model(variable));
    const tables = new Map<Declared, Map<string, Application>>();
    const lemmas: Term[] = [];
    const settle = (application: Application): void => {
      const { declared, args, variable } = application;
      const table = tables.get(declared) ?? new Map<string, Application>();
      tables.set(declared, table);
      const key = args.map((arg) => keyOf(evaluate(arg))).join(' ');
      const earlier = table.get(key);
      if (!constrained.has(variable)) {
        given.set(variable, earlier ? evaluate(earlier.variable) : zeroValue(variable));
      } else if (earlier && !sameValue(evaluate(earlier.variable), evaluate(variable))) {
        lemmas.push(congruence(application, earlier));
      }
      if (!earlier && constrained.has(variable)) table.set(key, application);
    };
    const seen = new Set<Term>();
    const inFormula = this.applicationsIn(conditions, seen);
    for (const { variable } of inFormula) constrained.add(variable);
    inFormula.forEach(settle);
    return {
      lemmas,
      evaluate: (term) => {
        this.applicationsIn([term], seen).forEach(settle);
        return evaluate(term);
      },
      graphOf: (declared) => {
        if (declared.variable) return graphOfArray(declared, evaluate(declared.variable) as ArrayValue);
        const points = [...(tables.get(declared)?.values() ?? [])];
        return {
          points: points.map(({ args, variable }) => [args.map(evaluate), evaluate(variable)]),
          otherwise: zeroValue(declared.result),
        };
      },
    };
  }

  /** Elements that are only ever arguments, as the states of an unrolled design are, need no lemmas if all differ. */
  private spreadElements(constrained: ReadonlySet<Term>, model: (variable: Term) => Value): Map<Term, Value> {
    const values = new Map<Term, Value>();
    if (this.applications.size === 0) return values;
    const taken = new Set([...this.elements].filter((element) => constrained.has(element)).map(model));
    let next = 0n;
    for (const element of this.elements) {
      while (taken.has(next)) next++;
      if (!constrained.has(element)) values.set(element, next++);
    }
    return values;
  }
}

/** Equal for equal values. An array over few indices may have several fills, so it is spelled out. */
function keyOf(value: Value): string {
  if (typeof value === 'bigint') return String(value);
  if (value.indexWidth <= 12)
    return Array.from({ length: 1 << value.indexWidth }, (_, i) => value.read(BigInt(i))).join();
  const { fill, cells } = value.table();
  return `${fill};${[...cells].map(String).sort().join(';')}`;
}

function graphOfArray({ parameters }: Declared, array: ArrayValue): Graph {
  const { fill, cells } = array.table();
  const split = (index: bigint): bigint[] => {
    let low = array.indexWidth;
    return parameters.map(({ width }) => {
      low -= width;
      return (index >> BigInt(low)) & mask(width);
    });
  };
  return { points: [...cells].map(([index, value]) => [split(index), value]), otherwise: fill };
}
