// HyperSAT's preprocessing, to a fixpoint: units, pure literals, binary equivalences, duplicates, tautologies, and
// (A | a), (A | !a) to A. Last, the clauses that spell out a longer equivalence are replaced by it.
import type { Deadline } from '../../base/deadline.ts';

export interface Simplified {
  /** They hold the empty clause if there is no model. */
  clauses: number[][];
  /** An odd number of the literals of each is true. */
  equivalences: number[][];
  /** Implied literals, which the others no longer mention. */
  units: number[];
  /** Literals that were set since nothing needed them false. That may change with the next clause. */
  pure: number[];
  /** The literal that stands for each literal. */
  representatives: Int32Array;
}

const LONGEST_EQUIVALENCE = 6;
/** Longer clauses are only compared whole. */
const LONGEST_RESOLVED = 16;

export function preprocess(
  given: readonly number[][],
  variables: number,
  mayBePure: (variable: number) => boolean,
  deadline: Deadline,
): Simplified {
  const representatives = Int32Array.from({ length: 2 * variables }, (_, literal) => literal);
  const result: Simplified = { clauses: [...given], equivalences: [], units: [], pure: [], representatives };
  const kept = new Set<number>();
  for (let variable = 0; variable < variables; variable++) if (!mayBePure(variable)) kept.add(variable);
  for (let size = Infinity; sizeOf(result.clauses) < size; ) {
    deadline.check();
    size = sizeOf(result.clauses);
    result.clauses = fixLiterals(substitute(result.clauses, representatives), result, kept);
    if (result.clauses.some((clause) => clause.length === 0)) return { ...result, clauses: [[]] };
    const distinct = new Map(result.clauses.map((clause) => [clause.join(), clause]));
    mergeEquivalent(distinct, representatives);
    for (const variable of [...kept]) kept.add(representatives[2 * variable] >> 1);
    result.clauses = substitute(resolveTwins(distinct), representatives);
  }
  return { ...result, ...withEquivalences(result.clauses) };
}

const sizeOf = (clauses: number[][]): number => clauses.reduce((sum, clause) => sum + clause.length + 1, 0);

/** Each clause comes out sorted and without repeats, and tautologies go. */
function substitute(clauses: number[][], representatives: Int32Array): number[][] {
  return clauses
    .map((clause) => clause.map((literal) => representatives[literal]).sort((a, b) => a - b))
    .map((clause) => clause.filter((literal, i) => literal !== clause[i - 1]))
    .filter((clause) => clause.every((literal, i) => (literal ^ 1) !== clause[i + 1]));
}

/** Sets units and pure literals until there are no more, and returns what is left of the clauses. */
function fixLiterals(clauses: number[][], { units, pure, representatives }: Simplified, kept: Set<number>): number[][] {
  const occurrences = Array.from(representatives, (): number[] => []);
  for (const [index, clause] of clauses.entries()) for (const literal of clause) occurrences[literal].push(index);
  const counts = occurrences.map(({ length }) => length);
  const lengths = clauses.map(({ length }) => length);
  const isTrue = new Uint8Array(counts.length);
  const isSatisfied = new Uint8Array(clauses.length);
  const isFree = (literal: number): boolean => !isTrue[literal] && !isTrue[literal ^ 1];
  const implied = clauses.filter(({ length }) => length === 1).flat();
  const unopposed = [...counts.keys()].filter((literal) => counts[literal ^ 1] === 0);
  while (implied.length + unopposed.length > 0) {
    const isUnit = implied.length > 0;
    const literal = (isUnit ? implied : unopposed).pop() as number;
    if (!isFree(literal) || (!isUnit && (counts[literal] === 0 || kept.has(literal >> 1)))) continue;
    isTrue[literal] = 1;
    (isUnit ? units : pure).push(literal);
    for (const index of occurrences[literal].filter((each) => !isSatisfied[each])) {
      isSatisfied[index] = 1;
      for (const other of clauses[index]) if (--counts[other] === 0) unopposed.push(other ^ 1);
    }
    for (const index of occurrences[literal ^ 1]) {
      if (!isSatisfied[index] && --lengths[index] === 1) implied.push(...clauses[index].filter(isFree));
    }
  }
  return clauses.filter((_, index) => !isSatisfied[index]).map((clause) => clause.filter(isFree));
}

/** (a | b) and (!a | !b) make b stand for !a. If a literal meets its own negation, substitution leaves both as units. */
function mergeEquivalent(clauses: Map<string, number[]>, representatives: Int32Array): void {
  const find = (start: number): number => {
    let literal = start;
    while (representatives[literal] !== literal) {
      representatives[literal] = representatives[representatives[literal]];
      literal = representatives[literal];
    }
    return literal;
  };
  for (const clause of clauses.values()) {
    if (clause.length !== 2 || !clauses.has(`${clause[0] ^ 1},${clause[1] ^ 1}`)) continue;
    const [a, b] = [find(clause[0] ^ 1), find(clause[1])];
    if (a >> 1 !== b >> 1) [representatives[b], representatives[b ^ 1]] = [a, a ^ 1];
  }
  for (const literal of representatives.keys()) representatives[literal] = find(literal);
}

function resolveTwins(clauses: Map<string, number[]>): number[][] {
  return Array.from(clauses.values(), (clause) => {
    if (clause.length > LONGEST_RESOLVED) return clause;
    const pivot = clause.findIndex((literal, i) => clauses.has(clause.with(i, literal ^ 1).join()));
    return clause.filter((_, i) => i !== pivot);
  });
}

/** Over n variables, the 2^(n-1) distinct clauses whose numbers of negations have one parity are one equivalence. */
function withEquivalences(clauses: number[][]): Pick<Simplified, 'clauses' | 'equivalences'> {
  const groups = new Map<string, number[][]>();
  for (const clause of clauses) {
    if (clause.length < 3 || clause.length > LONGEST_EQUIVALENCE) continue;
    const key = `${clause.map((literal) => literal >> 1)} ${clause.reduce((a, b) => a ^ b) & 1}`;
    groups.set(key, [...(groups.get(key) ?? []), clause]);
  }
  const complete = [...groups.values()].filter((group) => group.length === 2 ** (group[0].length - 1));
  const replaced = new Set(complete.flat());
  return { clauses: clauses.filter((clause) => !replaced.has(clause)), equivalences: complete.map(([first]) => first) };
}
