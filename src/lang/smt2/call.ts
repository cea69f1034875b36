// An application of a built-in operator, and the checks on its arguments.
import type { Term } from '../../term/term.ts';
import { type Place, ScriptError } from './scan.ts';
import { BOOL, bitsSort, type Sort, type Typed } from './sorts.ts';

export interface Call {
  name: string;
  indices: readonly number[];
  args: readonly Typed[];
  place: Place;
}

export type Operator = (call: Call) => Typed;

export const truth = (term: Term): Typed => ({ sort: BOOL, term });
export const bits = (term: Term): Typed => ({ sort: bitsSort(term.width), term });

export function mismatch({ name, args, place }: Call, wanted: string): ScriptError {
  const sorts = args.slice(0, 8).map(({ sort }) => sort.text);
  return new ScriptError(place, `${name} takes ${wanted}, but is given ${sorts.join(' and ') || 'nothing'}`);
}

const PLURALS: Partial<Record<Sort['kind'], string>> = { bool: 'Booleans', bits: 'bit-vectors', float: 'floats' };

/** The arguments, which must be `least` to `most` terms of one sort, of this kind if one is given. */
export function alike(call: Call, kind: Sort['kind'] | undefined, least: number, most: number = least): Term[] {
  const { args } = call;
  const fits = ({ sort }: Typed): boolean => sort.text === args[0].sort.text && sort.kind === (kind ?? sort.kind);
  if (args.length >= least && args.length <= most && args.every(fits)) return args.map(({ term }) => term);
  const what = (kind && PLURALS[kind]) ?? 'terms';
  if (most === 1) throw mismatch(call, `one ${what.slice(0, -1)}`);
  throw mismatch(call, `${least}${most > least ? ' or more' : ''} ${what}${kind === 'bool' ? '' : ' of one sort'}`);
}

export function checkSorts(call: Call, sorts: readonly Sort[]): void {
  const { args } = call;
  if (args.length === sorts.length && args.every(({ sort }, i) => sort.text === sorts[i].text)) return;
  throw mismatch(call, sorts.map(({ text }) => text).join(' and ') || 'no arguments');
}

/** The relation between each term and the next. */
export function chained(terms: readonly Term[], relation: (a: Term, b: Term) => Term): Term[] {
  return terms.slice(1).map((term, i) => relation(terms[i], term));
}
