// S-expressions to sorted terms. Each list is a generator that yields its parts and is sent their terms, and one loop
// drives them all, so the depth of a formula never reaches the call stack.
import { suggest } from '../../base/suggest.ts';
import * as t from '../../term/build.ts';
import { bits, type Call, checkSorts, type Operator, truth } from './call.ts';
import { floatConstants, floatOperators, real } from './floats.ts';
import type { Declared, Functions } from './functions.ts';
import { operators } from './operators.ts';
import { type Expression, headOf, isSymbol, listOf, numberOf, ScriptError, symbolOf } from './scan.ts';
import { checkedWidth, type Sort, type SortDefinition, sortOf, type Typed } from './sorts.ts';

/** A function with a body, which is expanded once for each list of arguments. */
export interface Macro {
  kind: 'macro';
  names: string[];
  parameters: Sort[];
  body: Expression;
  expanded: Map<string, Typed>;
}

export type Definition = Declared | Macro | { kind: 'term'; value: Typed };

export interface Signature {
  sorts: ReadonlyMap<string, SortDefinition>;
  symbols: ReadonlyMap<string, Definition>;
  functions: Functions;
}

export type OnName = (name: Expression, value: Typed) => void;

type Steps = Generator<Expression, Typed, Typed>;

const OPERATORS = new Map<string, Operator>(Object.entries({ ...operators, ...floatOperators }));
const CONSTANTS = new Map([['true', truth(t.TRUE)], ['false', truth(t.FALSE)], ...floatConstants]);
const ON_NUMBERS =
  /^([+*<>]|[<>]=|div|mod|abs|to_real|to_int|fp\.to_real|bv2nat|bv2int|[us]bv_to_int|int2bv|int_to_bv)$/;
const BINDERS = new Map([
  ['forall', 'the quantifier forall'],
  ['exists', 'the quantifier exists'],
  ['lambda', 'lambda'],
  ['match', 'match, which is for datatypes,'],
]);

/** Names of the theory of floats are left free, since scripts without floats use them, `fp` above all. */
export const isBuiltIn = (name: string): boolean => Object.hasOwn(operators, name) || /^(true|false)$/.test(name);

export function elaborate(root: Expression, signature: Signature, onName?: OnName, locals?: Map<string, Typed>): Typed {
  return new Elaboration(signature, onName, locals ?? new Map()).run(root);
}

class Elaboration {
  private readonly signature: Signature;
  private onName: OnName | undefined;
  private locals: Map<string, Typed | undefined>;

  constructor(signature: Signature, onName: OnName | undefined, locals: Map<string, Typed>) {
    this.signature = signature;
    this.onName = onName;
    this.locals = locals;
  }

  run(root: Expression): Typed {
    if (root.kind !== 'list') return this.atom(root);
    const stack = [this.list(root)];
    for (let value: Typed | undefined; ; ) {
      const step = stack[stack.length - 1].next(value as Typed);
      if (step.done) {
        stack.pop();
        if (stack.length === 0) return step.value;
        value = step.value;
      } else if (step.value.kind === 'list') stack.push(this.list(step.value));
      else value = this.atom(step.value);
    }
  }

  private atom(atom: Expression): Typed {
    const { kind, text } = atom;
    if (isSymbol(atom)) return this.locals.get(text) ?? this.constant(atom);
    if (kind === 'bits') {
      const width = checkedWidth((text.length - 2) * (text[1] === 'x' ? 4 : 1), atom);
      return bits(t.constant(width, BigInt(`0${text.slice(1)}`)));
    }
    if (kind === 'string') throw new ScriptError(atom, 'strings are not supported', 'unsupported');
    if (kind === 'keyword') throw new ScriptError(atom, `expected a term, not the keyword ${text}`);
    const [whole, fraction = ''] = text.split('.');
    return real(BigInt(whole + fraction), 10n ** BigInt(fraction.length));
  }

  private constant(symbol: Expression): Typed {
    const definition = this.signature.symbols.get(symbol.text);
    if (definition?.kind === 'term') return definition.value;
    if (definition?.kind === 'declared' && definition.parameters.length === 0) {
      return this.signature.functions.apply(definition, []);
    }
    if (definition) throw new ScriptError(symbol, `the function '${symbol.text}' needs arguments`);
    return CONSTANTS.get(symbol.text) ?? this.unknown(symbol, 'constant');
  }

  private unknown(symbol: Expression, what: string): never {
    const { text } = symbol;
    if (ON_NUMBERS.test(text)) {
      throw new ScriptError(symbol, `'${text}' works on Int or Real, which are not supported`, 'unsupported');
    }
    const known = [...this.signature.symbols.keys()]
      .slice(-1000)
      .concat(what === 'constant' ? [] : [...OPERATORS.keys()]);
    const hint = text.length < 100 ? suggest(text, known) : '';
    throw new ScriptError(symbol, `unknown ${what} '${text}'${hint.startsWith('Did') ? `. ${hint}` : ''}`);
  }

  private list(list: Expression): Steps {
    const head = headOf(list);
    if (head === 'let') return this.bind(list);
    if (head === '!') return this.annotated(list);
    if (head === 'as') return this.ascribed(list);
    const binder = BINDERS.get(head);
    if (binder && !this.signature.symbols.has(head)) {
      throw new ScriptError(list, `${binder} is not supported`, 'unsupported');
    }
    return this.application(list);
  }

  private *bind(list: Expression): Steps {
    const [, bindings, body] = listOf(list, '(let ((name term) ...) term)', 3);
    const values = new Map<string, Typed>();
    for (const binding of listOf(bindings, 'a list of bindings')) {
      const [name, term] = listOf(binding, '(name term)', 2);
      if (values.has(symbolOf(name))) throw new ScriptError(name, `'${name.text}' is bound twice`);
      values.set(name.text, yield term);
    }
    const { locals } = this;
    const outer = [...values.keys()].map((name): [string, Typed | undefined] => [name, locals.get(name)]);
    for (const [name, value] of values) locals.set(name, value);
    const result = yield body;
    for (const [name, value] of outer) locals.set(name, value);
    return result;
  }

  private *annotated(list: Expression): Steps {
    const [, term, ...attributes] = list.items;
    if (attributes[0]?.kind !== 'keyword') throw new ScriptError(list, 'expected (! term :attribute ...)');
    const value = yield term;
    attributes.forEach((attribute, i) => {
      if (attribute.kind === 'keyword' && attribute.text === ':named')
        this.onName?.(attributes[i + 1] ?? attribute, value);
    });
    return value;
  }

  private *ascribed(list: Expression): Steps {
    const [, name, sortText] = listOf(list, '(as name sort)', 3);
    const sort = sortOf(sortText, this.signature.sorts);
    const element = sort.kind === 'declared' && /^@\d+$/.test(name.text);
    return withSort(
      element ? { sort, term: t.constant(sort.width, BigInt(name.text.slice(1))) } : yield name,
      sort,
      list,
    );
  }

  private *application(list: Expression): Steps {
    if (headOf(list) === '_') return this.indexed(list, []);
    if (list.items.length === 0) throw new ScriptError(list, 'expected a term, not ()');
    const args: Typed[] = [];
    for (let i = 1; i < list.items.length; i++) args.push(yield list.items[i]);
    const [head] = list.items;
    if (headOf(head) === '_') return this.indexed(head, args);
    if (headOf(head) !== 'as') return yield* this.call(head, args);
    const [, name, sortText] = listOf(head, '(as name sort)', 3);
    const sort = sortOf(sortText, this.signature.sorts);
    if (name.text !== 'const' || sort.kind !== 'array') return withSort(yield* this.call(name, args), sort, head);
    checkSorts({ name: 'const', indices: [], args, place: head }, [sort.element]);
    return { sort, term: t.fill(sort.indexWidth, args[0].term) };
  }

  private indexed(identifier: Expression, args: Typed[]): Typed {
    const [, symbol = identifier, ...rest] = identifier.items;
    const [name, indices] = [symbolOf(symbol), rest.map(numberOf)];
    if (/^bv\d+$/.test(name) && indices.length === 1 && args.length === 0) {
      return bits(t.constant(checkedWidth(indices[0], identifier), BigInt(name.slice(2))));
    }
    if (!indices.every(Number.isSafeInteger)) throw new ScriptError(identifier, 'an index is too large', 'unsupported');
    const operator = indices.length > 0 && OPERATORS.get(name + ' _'.repeat(indices.length));
    if (!operator) return this.unknown(symbol, `function with ${indices.length} indices`);
    return operator({ name, indices, args, place: identifier });
  }

  private *call(symbol: Expression, args: Typed[]): Steps {
    const call: Call = { name: symbolOf(symbol), indices: [], args, place: symbol };
    const definition = this.signature.symbols.get(call.name);
    if (!definition) {
      const operator = call.name.includes(' ') ? undefined : OPERATORS.get(call.name);
      return operator ? operator(call) : this.unknown(symbol, 'function');
    }
    checkSorts(call, definition.kind === 'term' ? [] : definition.parameters);
    if (definition.kind === 'term') return definition.value;
    const terms = args.map(({ term }) => term);
    if (definition.kind === 'declared') return this.signature.functions.apply(definition, terms);
    const key = terms.map(({ id }) => id).join();
    const value = definition.expanded.get(key) ?? (yield* this.expand(definition, args));
    definition.expanded.set(key, value);
    return value;
  }

  private *expand({ names, body }: Macro, args: Typed[]): Steps {
    const { locals, onName } = this;
    this.locals = new Map(names.map((name, i) => [name, args[i]]));
    this.onName = undefined;
    const value = yield body;
    this.locals = locals;
    this.onName = onName;
    return value;
  }
}

export function withSort(value: Typed, sort: Sort, place: Expression): Typed {
  if (value.sort.text === sort.text) return value;
  throw new ScriptError(place, `expected a term of sort ${sort.text}, not of sort ${value.sort.text}`);
}
