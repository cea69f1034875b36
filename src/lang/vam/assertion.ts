// The assertions of a model: SMT-LIB text over prefixed names, in every cycle. One that reads `$next` is judged a cycle
// late, when that value exists.
import { inputError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';
import { suggest } from '../../base/suggest.ts';
import type { Goal } from '../../model/system.ts';
import * as t from '../../term/build.ts';
import { sortText } from '../../term/smtlib.ts';
import type { Term } from '../../term/term.ts';
import { type Definition, elaborate, withSort } from '../smt2/elaborate.ts';
import { Functions } from '../smt2/functions.ts';
import { type Expression, type Place, Scanner, ScriptError } from '../smt2/scan.ts';
import { BOOL, type Sort, sortOf } from '../smt2/sorts.ts';
import type { Circuit } from './circuit.ts';
import { argumentsOf, type Form, headOf } from './scan.ts';

/** The age in cycles of each alias, counted from `$this`. */
const ALIASES = new Map([
  ['$previous', 1],
  ['$this', 0],
  ['$next', -1],
]);

/** The outer parentheses may be left out. */
function parse(text: string): Expression {
  const items = Array.from(new Scanner().feed(text, true), (item) => {
    if (item instanceof ScriptError) throw item;
    return item;
  });
  return items.length === 1 ? items[0] : { kind: 'list', text: '', items, line: 1, column: 1 };
}

function symbolsIn(root: Expression): Expression[] {
  const all = [root];
  for (const { items } of all) for (const item of items) all.push(item);
  return all.filter(({ kind }) => kind === 'word' || kind === 'quoted');
}

const sortFor = (term: Term): Sort => sortOf(parse(sortText(term)), new Map());

export interface Site {
  /** Of the property. */
  name: string;
  entry: Form;
  /** The value of the item that carries the assertion, if it has one value. */
  subject?: Term;
}

export function goalOf(site: Site, names: ReadonlyMap<string, Term>, circuit: Circuit): Goal {
  const [source] = argumentsOf(site.entry, `(${headOf(site.entry)} "FORMULA")`, 1);
  if (source.kind !== 'string') throw inputError('expected a formula in double quotes', source.location);
  const description = `assertion ${source.text.trim().replace(/\s+/g, ' ')}`;
  const property = { name: site.name, kind: 'assertion', description, location: site.entry.location } as const;
  try {
    return { kind: 'safety', property, ...violation(parse(source.text), site, names, circuit) };
  } catch (error) {
    throw error instanceof ScriptError ? inputError(error.message, within(source, error.place)) : error;
  }
}

function within({ location }: Form, { line, column }: Place): Location {
  return { ...location, line: location.line + line - 1, column: line === 1 ? location.column + column : column };
}

function violation(
  formula: Expression,
  { subject }: Site,
  names: ReadonlyMap<string, Term>,
  circuit: Circuit,
): Pick<Goal, 'operands'> & { bad: Term } {
  const words = symbolsIn(formula);
  const lag = words.some(({ text }) => text === '$next') ? 1 : 0;
  const symbols = new Map<string, Definition>();
  const operands: Goal['operands'] = [];
  let history = lag;
  for (const word of words) {
    const { text } = word;
    if (text === '!=') word.text = 'distinct';
    const now = ALIASES.has(text) ? subject : names.get(text);
    if (!now && ALIASES.has(text)) throw new ScriptError(word, `${text} needs an item with a single value`);
    if (!now && /^(sig|reg|mem|fun)_/.test(text))
      throw new ScriptError(word, `nothing is named '${text}'. ${suggest(text, names.keys())}`);
    if (!now || symbols.has(text)) continue;
    const age = lag + (ALIASES.get(text) ?? 0);
    const term = circuit.delayed(now, age);
    symbols.set(text, { kind: 'term', value: { sort: sortFor(term), term } });
    operands.push({ text, value: term });
    history = Math.max(history, age);
  }
  const signature = { sorts: new Map(), symbols, functions: new Functions() };
  const { term } = withSort(elaborate(formula, signature), BOOL, formula);
  return { bad: t.and(circuit.delayed(t.TRUE, history, t.FALSE), t.not(term)), operands };
}
