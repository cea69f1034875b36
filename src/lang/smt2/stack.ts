// The assertion stack of a script, and the commands that change it. A command that fails leaves it as it was.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { type Definition, elaborate, isBuiltIn, type Macro, type Signature, withSort } from './elaborate.ts';
import { Functions } from './functions.ts';
import { type Expression, headOf, listOf, numberOf, ScriptError, symbolOf, textOf } from './scan.ts';
import { BOOL, checkComparable, isBuiltInSort, type Sort, type SortDefinition, sortOf, type Typed } from './sorts.ts';

export interface Assertion {
  term: Term;
  source: Expression;
  /** As it was written. */
  name?: string;
  /** How many levels were open when it was made. */
  level: number;
}

const NOT_SUPPORTED = new Map([
  ['declare-datatype', 'datatypes'],
  ['declare-datatypes', 'datatypes'],
  ['define-fun-rec', 'recursive functions'],
  ['define-funs-rec', 'recursive functions'],
]);

export class AssertionStack implements Signature {
  readonly sorts = new Map<string, SortDefinition>();
  readonly symbols = new Map<string, Definition>();
  readonly functions = new Functions();
  readonly assertions: Assertion[] = [];
  /** The terms with a `:named` attribute, by that name as it was written. */
  readonly named = new Map<string, Typed>();
  level = 0;
  /** The lowest open level from which something was left out, so that `sat` would not speak of the whole script. */
  incompleteFrom = Infinity;
  /** Whether declarations outlive their level. */
  global = false;
  private readonly entries: { level: number; table: Map<string, unknown>; name: string }[] = [];

  /** False if the command is not one of those that change the stack. */
  execute(command: Expression): boolean {
    const name = headOf(command);
    const parts = (form: string, count: number): readonly Expression[] =>
      listOf(command, `(${name} ${form})`, count + 1).slice(1);
    switch (name) {
      case 'assert':
        this.assert(parts('term', 1)[0]);
        return true;
      case 'declare-const': {
        const [symbol, sort] = parts('name sort', 2);
        this.addFunction(symbol, [], sort);
        return true;
      }
      case 'declare-fun': {
        const [symbol, parameters, sort] = parts('name (sort ...) sort', 3);
        this.addFunction(symbol, listOf(parameters, 'a list of sorts'), sort);
        return true;
      }
      case 'define-const': {
        const [symbol, sort, body] = parts('name sort term', 3);
        this.define(symbol, [], sort, body);
        return true;
      }
      case 'define-fun': {
        const [symbol, parameters, sort, body] = parts('name ((name sort) ...) sort term', 4);
        this.define(symbol, listOf(parameters, 'a list of parameters'), sort, body);
        return true;
      }
      case 'declare-sort': {
        const [symbol, arity] = parts('name arity', command.items.length === 2 ? 1 : 2);
        this.addSort(symbol, { arity: arity ? numberOf(arity) : 0 });
        return true;
      }
      case 'define-sort': {
        const [symbol, names, body] = parts('name (name ...) sort', 3);
        const parameters = listOf(names, 'a list of names').map(symbolOf);
        sortOf(body, this.sorts, new Map(parameters.map((parameter) => [parameter, BOOL])));
        this.addSort(symbol, { arity: parameters.length, parameters, body });
        return true;
      }
      case 'push':
      case 'pop': {
        const count = command.items.length === 1 ? 1 : numberOf(parts('numeral', 1)[0]);
        if (name === 'push') this.level += count;
        else if (count <= this.level) this.dropAbove(this.level - count);
        else throw new ScriptError(command, `cannot pop ${count} of ${this.level} levels`);
        return true;
      }
      case 'reset-assertions':
        this.dropAbove(-1);
        return true;
      default:
        if (!NOT_SUPPORTED.has(name)) return false;
        throw new ScriptError(command, `${NOT_SUPPORTED.get(name)} are not supported`, 'unsupported');
    }
  }

  /** The term, whose `:named` parts become symbols once it has proved to be of this sort. */
  private read(expression: Expression, sort: Sort): Typed {
    const names = new Map<string, [Expression, Typed]>();
    const note = (name: Expression, value: Typed): void => {
      if (names.has(this.newSymbol(name))) throw new ScriptError(name, `'${name.text}' is already declared`);
      names.set(name.text, [name, value]);
    };
    const typed = withSort(elaborate(expression, this, note), sort, expression);
    for (const [name, value] of names.values()) {
      this.add(this.symbols, name.text, { kind: 'term', value });
      this.add(this.named, textOf(name), value);
    }
    return typed;
  }

  private assert(source: Expression): void {
    const { term } = this.read(source, BOOL);
    const at = headOf(source) === '!' ? source.items.findIndex(({ text }) => text === ':named') : -1;
    this.assertions.push({ term, source, name: at < 0 ? undefined : textOf(source.items[at + 1]), level: this.level });
  }

  private addFunction(symbol: Expression, parameters: readonly Expression[], result: Expression): void {
    const name = this.newSymbol(symbol);
    const sorts = parameters.map((parameter) => sortOf(parameter, this.sorts));
    const sort = sortOf(result, this.sorts);
    if (sorts.length > 0) for (const each of [...sorts, sort]) checkComparable(each, symbol);
    this.add(this.symbols, name, this.functions.introduce(textOf(symbol), sorts, sort));
  }

  private define(symbol: Expression, declarations: readonly Expression[], result: Expression, body: Expression): void {
    const name = this.newSymbol(symbol);
    const sort = sortOf(result, this.sorts);
    if (declarations.length === 0) {
      this.add(this.symbols, name, { kind: 'term', value: this.read(body, sort) });
      return;
    }
    const pairs = declarations.map((declaration) => listOf(declaration, '(name sort)', 2));
    const names = pairs.map(([parameter]) => symbolOf(parameter));
    if (new Set(names).size < names.length) throw new ScriptError(symbol, 'two parameters have the same name');
    const parameters = pairs.map(([, parameterSort]) => sortOf(parameterSort, this.sorts));
    // All macros are checked on the same stand-ins, so one that calls another finds it expanded already.
    const standIns = parameters.map((each, i) => ({
      sort: each,
      term: t.variable(`|${i}`, each.width, each.indexWidth),
    }));
    const value = elaborate(body, this, undefined, new Map(names.map((each, i) => [each, standIns[i]])));
    const expanded = new Map([[standIns.map(({ term }) => term.id).join(), withSort(value, sort, body)]]);
    this.add(this.symbols, name, { kind: 'macro', names, parameters, body, expanded } satisfies Macro);
  }

  private newSymbol(symbol: Expression): string {
    const name = symbolOf(symbol);
    if (this.symbols.has(name) || isBuiltIn(name)) throw new ScriptError(symbol, `'${name}' is already declared`);
    return name;
  }

  private addSort(symbol: Expression, definition: SortDefinition): void {
    const name = symbolOf(symbol);
    if (this.sorts.has(name) || isBuiltInSort(name))
      throw new ScriptError(symbol, `the sort ${name} is already declared`);
    this.add(this.sorts, name, definition);
  }

  private add<T>(table: Map<string, T>, name: string, entry: T): void {
    table.set(name, entry);
    if (!this.global) this.entries.push({ level: this.level, table, name });
  }

  private dropAbove(level: number): void {
    const { entries, assertions } = this;
    while (assertions.length > 0 && assertions[assertions.length - 1].level > level) assertions.pop();
    for (const { table, name } of entries.splice(entries.findLastIndex((entry) => entry.level <= level) + 1)) {
      table.delete(name);
    }
    if (this.incompleteFrom > level) this.incompleteFrom = Infinity;
    this.level = Math.max(0, level);
  }
}
