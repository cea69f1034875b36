// The command language of SMT-LIB 2.6: a command in, its reply out. Deciding is left to a `Decide`.
import { manifest } from '../../base/package.ts';
import type { Term } from '../../term/term.ts';
import type { Value } from '../../term/value.ts';
import { elaborate, withSort } from './elaborate.ts';
import type { Interpretation } from './functions.ts';
import { type Expression, headOf, listOf, numberOf, ScriptError, stringText, symbolOf, textOf } from './scan.ts';
import { BOOL } from './sorts.ts';
import { AssertionStack } from './stack.ts';
import { modelText, valueText } from './values.ts';

export interface Query {
  /** Later queries mostly start with these too. */
  lasting: readonly Term[];
  /** Those that a `pop` takes back, and those among which a core is sought. */
  passing: readonly Term[];
  /** Milliseconds since the epoch. */
  end: number;
}

export type Decision =
  | { answer: 'sat'; model(variable: Term): Value }
  | { answer: 'unsat'; core(): readonly Term[] }
  | { answer: 'unknown'; reason: string };

export type Decide = (query: Query) => Promise<Decision>;

type Outcome =
  | { answer: 'sat'; model: Interpretation }
  | { answer: 'unsat'; core(): readonly Term[]; assumed: [Expression, Term][] }
  | { answer: 'unknown'; reason: string };

const LOGICS = /^(ALL|QF_(AX?)?(UF)?(BV)?(FP)?)$/;
const DEFAULT_OPTIONS = {
  ':print-success': 'false',
  ':global-declarations': 'false',
  ':produce-models': 'true',
  ':produce-assignments': 'true',
  ':produce-assertions': 'true',
  ':produce-unsat-cores': 'true',
  ':produce-unsat-assumptions': 'true',
  ':produce-proofs': 'false',
  ':interactive-mode': 'true',
  ':incremental': 'true',
  ':regular-output-channel': '"stdout"',
  ':diagnostic-output-channel': '"stderr"',
  ':random-seed': '0',
  ':verbosity': '0',
  ':timeout': '0',
};

export class Script {
  hasExited = false;
  /** Whether some command was malformed or not supported, and whether some check ended as `unknown`. */
  hasErrors = false;
  hasUnknowns = false;
  private stack = new AssertionStack();
  private options = new Map(Object.entries(DEFAULT_OPTIONS));
  private logic?: string;
  private outcome?: Outcome;
  private lemmas: Term[] = [];
  private checks = 0;
  private readonly decide: Decide;
  private readonly isDialogue: boolean;

  /** In a dialogue the client sees an error and may mend it. In a file, a faulty assertion is missing for good. */
  constructor(decide: Decide, isDialogue: boolean) {
    this.decide = decide;
    this.isDialogue = isDialogue;
  }

  get channel(): 'stdout' | 'stderr' {
    return this.options.get(':regular-output-channel') === '"stderr"' ? 'stderr' : 'stdout';
  }

  /** The reply, if the command has one. */
  async execute(command: Expression | ScriptError): Promise<string | undefined> {
    const confirms = (): boolean => this.options.get(':print-success') === 'true';
    const confirmed = confirms();
    try {
      if (command instanceof ScriptError) throw command;
      const reply = await this.perform(command);
      return reply ?? (confirms() || (confirmed && headOf(command) === 'reset') ? 'success' : undefined);
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      const { stack } = this;
      const name = command instanceof ScriptError ? 'assert' : headOf(command);
      const asksOnly = /^(get-|set-|check-sat|echo)/.test(name);
      if (!asksOnly && (error.kind === 'unsupported' || !this.isDialogue)) {
        stack.incompleteFrom = Math.min(stack.incompleteFrom, stack.level);
      }
      this.hasErrors ||= error.kind !== 'untimely';
      return `(error ${stringText(`line ${error.place.line} column ${error.place.column}: ${error.message}`)})`;
    }
  }

  private perform(command: Expression): string | undefined | Promise<string> {
    const name = headOf(command);
    if (name === '') throw new ScriptError(command, 'expected a command in parentheses');
    if (this.stack.execute(command)) {
      // Clients define terms between a check and its `get-value`, and that leaves the model true.
      if (!/^(declare|define)-/.test(name)) this.outcome = undefined;
      return undefined;
    }
    const argument = (form: string): Expression => listOf(command, `(${name} ${form})`, 2)[1];
    switch (name) {
      case 'check-sat':
        return this.check(command.items.slice(1));
      case 'check-sat-assuming':
        return this.check(listOf(argument('(term ...)'), 'a list of Booleans'));
      case 'get-value':
        return this.values(command, listOf(argument('(term ...)'), 'a list of terms'));
      case 'set-logic':
        return this.setLogic(argument('name'));
      case 'set-option':
        return this.setOption(listOf(command, '(set-option :keyword value)', 3));
      case 'get-option':
        return this.options.get(keywordOf(argument(':keyword'))) ?? 'unsupported';
      case 'set-info':
        keywordOf(command.items[1] ?? command);
        return undefined;
      case 'get-info':
        return this.info(argument(':keyword'));
      case 'echo':
        if (argument('"text"').kind !== 'string') throw new ScriptError(command, 'expected (echo "text")');
        return textOf(command.items[1]);
      default:
        return this.performBare(name, command);
    }
  }

  /** The commands without arguments. */
  private performBare(name: string, command: Expression): string | undefined {
    const { stack } = this;
    switch (command.items.length === 1 ? name : '') {
      case 'get-model': {
        const declarations = [...stack.symbols.values()].filter((symbol) => symbol.kind === 'declared');
        return modelText(declarations, this.after('sat', command).model);
      }
      case 'get-assignment': {
        const { evaluate } = this.after('sat', command).model;
        const truths = [...stack.named].filter(([, { sort }]) => sort === BOOL);
        return list(truths.map(([label, { term }]) => `(${label} ${valueText(BOOL, evaluate(term))})`));
      }
      case 'get-unsat-core': {
        const core = new Set(this.after('unsat', command).core());
        return list(stack.assertions.flatMap(({ name, term }) => (name && core.delete(term) ? [name] : [])));
      }
      case 'get-unsat-assumptions': {
        const outcome = this.after('unsat', command);
        const core = new Set(outcome.core());
        return list(outcome.assumed.filter(([, term]) => core.delete(term)).map(([source]) => textOf(source)));
      }
      case 'get-assertions':
        return list(stack.assertions.map(({ source }) => textOf(source)));
      case 'get-proof':
        return 'unsupported';
      case 'reset':
        this.stack = new AssertionStack();
        this.options = new Map(Object.entries(DEFAULT_OPTIONS));
        [this.logic, this.outcome, this.lemmas] = [undefined, undefined, []];
        return undefined;
      case 'exit':
        this.hasExited = true;
        return undefined;
      default:
        throw new ScriptError(command, `unknown command '${name}' with ${command.items.length - 1} arguments`);
    }
  }

  private async check(assumptions: readonly Expression[]): Promise<string> {
    const { stack } = this;
    const assumed = assumptions.map((source): [Expression, Term] => [
      source,
      withSort(elaborate(source, stack), BOOL, source).term,
    ]);
    const lasting: Term[] = [];
    const passing = assumed.map(([, term]) => term);
    for (const { term, level, name } of stack.assertions) (level === 0 && !name ? lasting : passing).push(term);
    const end = Date.now() + (Number(this.options.get(':timeout')) || Infinity);
    this.checks++;
    this.outcome = undefined;
    while (!this.outcome) {
      const query = { lasting: lasting.concat(this.lemmas), passing, end };
      const decision = await this.decide(query);
      if (decision.answer === 'unknown') this.outcome = decision;
      else if (decision.answer === 'unsat') this.outcome = { ...decision, assumed };
      else if (stack.incompleteFrom <= stack.level) this.outcome = { answer: 'unknown', reason: 'incomplete' };
      else {
        const model = stack.functions.interpret(query.lasting.concat(passing), decision.model);
        if (model.lemmas.length === 0) this.outcome = { answer: 'sat', model };
        this.lemmas = this.lemmas.concat(model.lemmas);
      }
    }
    this.hasUnknowns ||= this.outcome.answer === 'unknown';
    return this.outcome.answer;
  }

  private after<A extends Outcome['answer']>(answer: A, command: Expression): Extract<Outcome, { answer: A }> {
    if (this.outcome?.answer === answer) return this.outcome as Extract<Outcome, { answer: A }>;
    const state = this.outcome ? `the last one was ${this.outcome.answer}` : 'these assertions have had none';
    throw new ScriptError(command, `this needs a check-sat that answered ${answer}, and ${state}`, 'untimely');
  }

  private values(command: Expression, sources: readonly Expression[]): string {
    const { evaluate } = this.after('sat', command).model;
    const pairs = sources.map((source) => {
      const { sort, term, ratio } = elaborate(source, this.stack);
      if (ratio) throw new ScriptError(source, 'values of Int and Real are not supported', 'unsupported');
      return `(${textOf(source)} ${valueText(sort, evaluate(term))})`;
    });
    return `(${pairs.join('\n ')})`;
  }

  private setLogic(symbol: Expression): undefined {
    const logic = symbolOf(symbol);
    if (this.logic) throw new ScriptError(symbol, `the logic is ${this.logic} already`, 'untimely');
    if (!LOGICS.test(logic) || logic === 'QF_') {
      const message = `the logic ${logic} is not supported; use QF_BV, QF_ABV, QF_UFBV, QF_AUFBV, QF_FP or QF_BVFP`;
      throw new ScriptError(symbol, message, 'unsupported');
    }
    this.logic = logic;
  }

  private setOption([, keyword, value]: readonly Expression[]): string | undefined {
    const [name, text] = [keywordOf(keyword), textOf(value)];
    const old = this.options.get(name);
    if (old === undefined || (name === ':produce-proofs' && text === 'true')) return 'unsupported';
    if (old.startsWith('"') && !/^"std(out|err)"$/.test(text)) return 'unsupported';
    if (/^\d/.test(old)) numberOf(value);
    if (/^[tf]/.test(old) && !/^(true|false)$/.test(text)) throw new ScriptError(value, 'expected true or false');
    this.options.set(name, text);
    if (name === ':global-declarations') this.stack.global = text === 'true';
    return undefined;
  }

  private info(keyword: Expression): string {
    const name = keywordOf(keyword);
    if (name === ':all-statistics') return `(:checks ${this.checks} :time ${process.uptime().toFixed(2)})`;
    if (name === ':reason-unknown') return `(${name} ${this.after('unknown', keyword).reason})`;
    const facts: Record<string, string | number> = {
      ':name': '"bitproof"',
      ':version': stringText(manifest.version),
      ':authors': '"the bitproof project"',
      ':error-behavior': 'continued-execution',
      ':assertion-stack-levels': this.stack.level,
    };
    return name in facts ? `(${name} ${facts[name]})` : 'unsupported';
  }
}

const list = (items: readonly string[]): string => `(${items.join(' ')})`;

function keywordOf(expression: Expression): string {
  if (expression.kind !== 'keyword') throw new ScriptError(expression, 'expected a keyword');
  return expression.text;
}
