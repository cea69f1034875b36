// Wide products and quotients as unknown functions. Two designs that feed the same operands to their multipliers get
// the same result, whatever that is, and SAT need only compare the logic around them. If a model relies on a result that
// is wrong, lemmas rule it out, and in the end the exact circuit does.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import type { Value } from '../../term/value.ts';
import { postOrder, substitution } from '../../term/walk.ts';
import { lemmasFor, magnitudeLemma } from './lemmas.ts';
import { atWidth, exactResult, type Operation, operationOf, resultOf } from './operation.ts';
import { canLink, DIRECT_LINKS, follow, guessLink, type Link, type Samples } from './relate.ts';
import { sampler } from './samples.ts';

export interface Abstraction {
  /** They have a model if the original conditions have one. */
  conditions: Term[];
  /** Conditions that are true of the real operations and false in this model. None if it satisfies the originals. */
  refine(value: (term: Term) => Value): Term[];
}

/** An operation whose result is a variable, unless `linked` holds. Its operands are abstract already. */
interface Unknown {
  operation: Operation;
  variable: Term;
  linked: Term;
  result: Term;
}

/** An operation with a narrower operand is cheap enough as it is. */
const NARROWEST = 8;
/** A link that holds in a smaller share of the runs is left to refinement. */
const LEAST_SHARE = 1 / 64;
/** How many other operations each is compared with. */
const MOST_PARTNERS = 32;

function wideOperation(term: Term): Operation | undefined {
  const operation = term.args.some(({ op }) => op === 'const') ? undefined : operationOf(term);
  return operation && Math.min(operation.x.bits.width, operation.y.bits.width, operation.width) >= NARROWEST
    ? operation
    : undefined;
}

/** For some operations, the one that it follows from. That one has no link itself. */
function chooseLinks(operations: Map<Term, Operation>, samples: Samples): Map<Term, { source: Term; link: Link }> {
  const all = [...operations];
  const guesses = all.flatMap(([target, to], i) =>
    all.slice(Math.max(0, i - MOST_PARTNERS), i + MOST_PARTNERS).flatMap(([source, from]) => {
      const guess = source === target ? undefined : guessLink(from, to, samples);
      return guess && guess.share >= LEAST_SHARE ? [{ target, source, ...guess }] : [];
    }),
  );
  guesses.sort((a, b) => b.share - a.share || a.source.id - b.source.id);
  const links = new Map<Term, { source: Term; link: Link }>();
  const sources = new Set<Term>();
  for (const guess of guesses) {
    const { source, target } = guess;
    if (links.has(target) || links.has(source) || sources.has(target)) continue;
    links.set(target, guess);
    sources.add(source);
  }
  return links;
}

/** Each after those that its operands use and, where that allows it, after the source of its link. */
function inOrderOfUse(operations: Map<Term, Operation>, links: Map<Term, { source: Term }>): Term[] {
  const roots = [...operations.keys()].flatMap((term) => [links.get(term)?.source ?? term, term]);
  return postOrder(roots).filter((term) => operations.has(term));
}

function refinement(unknowns: readonly Unknown[], value: (term: Term) => Value): Term[] {
  const isFalse = (condition: Term): boolean => value(condition) === 0n;
  const wrong = unknowns.filter(
    ({ operation, variable, linked }) => isFalse(linked) && value(variable) !== value(exactResult(operation)),
  );
  const congruences = wrong.flatMap((to) =>
    unknowns.slice(-MOST_PARTNERS).flatMap((from) =>
      DIRECT_LINKS.filter((link) => from !== to && canLink(from.operation, to.operation, link)).map((link) => {
        const { condition, value: result } = follow(from.operation, from.result, to.operation, link);
        return t.implies(condition, t.eq(to.result, result));
      }),
    ),
  );
  const facts = wrong.flatMap(({ operation, variable }) => {
    const groups = lemmasFor(operation, variable);
    return groups.find((group) => group.some(isFalse)) ?? [];
  });
  const lemmas = congruences.filter(isFalse).concat(facts);
  return lemmas.length > 0 ? lemmas : wrong.map(({ operation, variable }) => t.eq(variable, exactResult(operation)));
}

/** Undefined if there is nothing to abstract. */
export function abstractArithmetic(conditions: readonly Term[]): Abstraction | undefined {
  const operations = new Map<Term, Operation>();
  for (const term of postOrder(conditions)) {
    const operation = wideOperation(term);
    if (operation) operations.set(term, operation);
  }
  if (operations.size === 0) return undefined;
  const links = chooseLinks(operations, sampler());
  const done = new Map<Term, Term>();
  const abstracted = substitution(() => undefined, done);
  const unknowns = new Map<Term, Unknown>();
  const lemmas: Term[] = [];
  for (const term of inOrderOfUse(operations, links)) {
    const original = operations.get(term) as Operation;
    const [x, y] = [original.x, original.y].map((operand) => ({ ...operand, bits: abstracted(operand.bits) }));
    const operation = { ...original, x, y };
    const variable = t.fresh(operation.op, operation.width);
    const unknown = { operation, variable, linked: t.FALSE, result: variable };
    const { source, link } = links.get(term) ?? {};
    const from = source && unknowns.get(source);
    if (from && link) {
      const { condition, value } = follow(from.operation, from.result, operation, link);
      unknown.linked = condition;
      unknown.result = t.ite(condition, value, variable);
      if (link.scalings.some(({ normalise }) => normalise)) lemmas.push(magnitudeLemma(from.operation, from.result));
    }
    unknowns.set(term, unknown);
    done.set(
      term,
      t.shl(atWidth(resultOf(operation, unknown.result), term.width), t.constant(term.width, operation.shift)),
    );
  }
  return {
    conditions: conditions.map(abstracted).concat(lemmas),
    refine: (value) =>
      conditions.every((each) => value(each) === 1n) ? [] : refinement([...unknowns.values()], value),
  };
}
