// The SMT-LIB of a certificate. A term of the model is printed once, as it is, as a function of the variables of one
// cycle. The solver applies it to each cycle, so no rewriting or unrolling of bitproof's comes between.
import { manifest } from '../../../base/package.ts';
import { applicationText, constantText, logicOf, sortText, symbolText } from '../../../term/smtlib.ts';
import type { Term } from '../../../term/term.ts';
import { postOrder } from '../../../term/walk.ts';

const VERSION = 1;

/** A formula about one cycle, or about one cycle and the next. */
export type Formula = (cycle: number) => string;

/** A comment ends with its line, so a name must not be able to break that. */
export const comment = (text: string): string => `; ${text.replace(/[^ -~]/g, '?')}`;

export const not = (formula: string): string => `(not ${formula})`;
export const all = (formulas: string[]): string => joined('and', 'true', formulas);
export const any = (formulas: string[]): string => joined('or', 'false', formulas);

function joined(operator: string, neutral: string, formulas: string[]): string {
  return formulas.length <= 1 ? (formulas[0] ?? neutral) : `(${operator} ${formulas.join(' ')})`;
}

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, cycle) => cycle);

/** A claim, and formulas that can all be true only if it is false. */
export interface Obligation {
  claim: string;
  formulas: string[];
}

export class Script {
  private readonly definitions: string[] = [];
  private readonly declarations = new Map<string, string>();
  private readonly names = new Map<Term, string>();
  private readonly taken = new Set<string>();
  private readonly roots: Term[] = [];

  /** The constant that stands for a variable in a cycle. */
  at(variable: Term, cycle: number): string {
    const symbol = `${this.symbolOf(variable).slice(0, -1)}%@${cycle}|`;
    this.declarations.set(symbol, `(declare-fun ${symbol} () ${sortText(variable)})`);
    return symbol;
  }

  /** Defines that all these conditions hold. `name` is a plain symbol. */
  define(name: string, about: string, conditions: Term[]): Formula {
    const apply = this.defineOver(name, about, conditions, [], (text) =>
      conditions.map((each) => `(= ${text(each)} #b1)`),
    );
    return (cycle) => apply((variable) => this.at(variable, cycle), []);
  }

  /** Defines that each variable, `later` cycles on, equals its term. */
  defineEquations(name: string, about: string, equations: [variable: Term, value: Term][], later: number): Formula {
    const targets = equations.map(([variable]) => variable);
    const values = equations.map(([, value]) => value);
    const apply = this.defineOver(name, about, values, targets, (text) =>
      equations.map(([variable, value]) => `(= ${this.targetOf(variable)} ${text(value)})`),
    );
    return (cycle) =>
      apply(
        (variable) => this.at(variable, cycle),
        targets.map((variable) => this.at(variable, cycle + later)),
      );
  }

  /** One question has no `push`, which would keep some solvers from their best methods. */
  text(about: string[], obligations: Obligation[]): string {
    const ask = ({ claim, formulas }: Obligation): string[] => {
      const question = [...formulas.map((formula) => `(assert ${formula})`), '(check-sat)'];
      return ['', comment(claim)].concat(obligations.length > 1 ? ['(push 1)', ...question, '(pop 1)'] : question);
    };
    const lines = [
      [`; bitproof certificate, format ${VERSION}, from bitproof ${manifest.version}`],
      about.map(comment),
      [`; It is confirmed if the solver answers unsat to each question. Questions: ${obligations.length}`],
      [`(set-logic ${logicOf(this.roots)})`],
      this.definitions,
      ['', '; NAME%@N is a variable in cycle N.'],
      [...this.declarations.values()],
      obligations.flatMap(ask),
    ];
    return `${lines.flat().join('\n')}\n`;
  }

  private defineOver(
    name: string,
    about: string,
    roots: Term[],
    targets: Term[],
    body: (text: (term: Term) => string) => string[],
  ): (argument: (variable: Term) => string, targets: string[]) => string {
    const terms = postOrder(roots);
    const variables = terms.filter(({ op }) => op === 'var');
    const inner = new Map(terms.filter(({ args }) => args.length > 0).map((term, k) => [term, `%t${k}`]));
    const text = (term: Term): string =>
      term.op === 'const' ? constantText(term.width, term.value) : (inner.get(term) ?? this.symbolOf(term));
    const parameters = [
      ...variables.map((variable) => `(${text(variable)} ${sortText(variable)})`),
      ...targets.map((variable) => `(${this.targetOf(variable)} ${sortText(variable)})`),
    ];
    this.definitions.push('', comment(about), `(define-fun ${name} (${parameters.join(' ')}) Bool`);
    const layers = layersOf([...inner.keys()]);
    for (const layer of layers) {
      const bindings = layer.map((term) => `(${text(term)} ${applicationText(term, term.args.map(text))})`);
      this.definitions.push(`  (let (${bindings.join('\n    ')})`);
    }
    this.definitions.push(`  ${all(body(text))}${')'.repeat(layers.length)})`);
    for (const root of [...roots, ...targets]) this.roots.push(root);
    return (argument, values) =>
      parameters.length === 0 ? name : `(${name} ${variables.map(argument).concat(values).join(' ')})`;
  }

  /** Apart from that of a variable of another sort that has the same name. */
  private symbolOf(variable: Term): string {
    let symbol = this.names.get(variable);
    if (symbol) return symbol;
    symbol = symbolText(variable.name);
    if (this.taken.has(symbol)) symbol = `${symbol.slice(0, -1)}%#${this.names.size}|`;
    this.taken.add(symbol);
    this.names.set(variable, symbol);
    return symbol;
  }

  private targetOf(variable: Term): string {
    return `${this.symbolOf(variable).slice(0, -1)}%'|`;
  }
}

/** Terms of equal height share one `let`, so that the text nests no deeper than the logic does. */
function layersOf(terms: Term[]): Term[][] {
  const heights = new Map<Term, number>();
  const layers: Term[][] = [];
  for (const term of terms) {
    const height = Math.max(...term.args.map((arg) => (heights.get(arg) ?? -1) + 1));
    heights.set(term, height);
    layers[height] ??= [];
    layers[height].push(term);
  }
  return layers;
}
