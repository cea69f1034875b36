// Terms as SMT-LIB 2.6 text. Each operator application is named once, so the text is as small as the graph and never
// nests deeply. A truth value stays a bit-vector of width 1, so `holds` turns one into a formula.
import type { Sort, Term } from './term.ts';
import { postOrder } from './walk.ts';

export function sortText({ width, indexWidth }: Sort): string {
  return indexWidth > 0 ? `(Array (_ BitVec ${indexWidth}) (_ BitVec ${width}))` : `(_ BitVec ${width})`;
}

export function constantText(width: number, value: bigint): string {
  return width <= 8 ? `#b${value.toString(2).padStart(width, '0')}` : `(_ bv${value} ${width})`;
}

/** Quoting does not free a name that a theory defines, or that starts as solvers' own symbols do. */
const TAKEN =
  /^(?:$|[@.]|bv|(?:true|false|not|and|or|xor|ite|distinct|select|store|concat|extract|repeat|const|let|as|par|match|forall|exists|lambda|div|mod|rem|abs|(?:zero|sign)_extend|rotate_(?:left|right)|[-+*/<=>_!]+)$)/;

/** The symbol of a variable. Different names give different symbols, and none starts with `%t`. */
export function symbolText(name: string): string {
  const escaped = name.replace(/[^ -~]|[|\\%]/g, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return TAKEN.test(escaped) ? `|%_${escaped}|` : `|${escaped}|`;
}

export function applicationText(term: Term, args: readonly string[]): string {
  const [a, b, c] = args;
  switch (term.op) {
    case 'eq':
      return `(ite (= ${a} ${b}) #b1 #b0)`;
    case 'ult':
    case 'slt':
      return `(ite (bv${term.op} ${a} ${b}) #b1 #b0)`;
    case 'ite':
      return `(ite (= ${a} #b1) ${b} ${c})`;
    case 'extract':
      return `((_ extract ${term.low + term.width - 1} ${term.low}) ${a})`;
    case 'zext':
    case 'sext':
      return `((_ ${term.op === 'zext' ? 'zero' : 'sign'}_extend ${term.width - term.args[0].width}) ${a})`;
    case 'concat':
    case 'select':
    case 'store':
      return `(${term.op} ${args.join(' ')})`;
    case 'fill':
      return `((as const ${sortText(term)}) ${a})`;
    case 'copy': {
      const distance = `(bvsub %tk ${b})`;
      const cell = `(ite (bvult ${distance} ${args[4]}) (select ${c} (bvadd ${args[3]} ${distance})) (select ${a} %tk))`;
      return `(lambda ((%tk (_ BitVec ${term.indexWidth}))) ${cell})`;
    }
    default:
      return `(bv${term.op} ${args.join(' ')})`;
  }
}

/** Prints terms over any number of calls, and declares or defines each only once. */
export class SmtPrinter {
  private readonly seen = new Set<Term>();
  private readonly names = new Map<Term, string>();
  private readonly symbols = new Set<string>();

  /** The commands that introduce whatever is new under `roots`. */
  define(roots: Iterable<Term>): string[] {
    const commands: string[] = [];
    for (const term of postOrder(roots, this.seen)) {
      if (term.op === 'const') continue;
      const name = this.newName(term);
      this.names.set(term, name);
      if (term.op === 'var') commands.push(`(declare-fun ${name} () ${sortText(term)})`);
      else {
        const args = term.args.map((arg) => this.text(arg));
        commands.push(`(define-fun ${name} () ${sortText(term)} ${applicationText(term, args)})`);
      }
    }
    return commands;
  }

  /** Precondition: the term is a constant, or `define` has seen it. */
  text(term: Term): string {
    return term.op === 'const' ? constantText(term.width, term.value) : (this.names.get(term) as string);
  }

  /** The formula that says that a condition is true. */
  holds(condition: Term): string {
    return `(= ${this.text(condition)} #b1)`;
  }

  /** Variables of different sorts may share a name, but not a symbol. */
  private newName(term: Term): string {
    const symbol = term.op === 'var' ? symbolText(term.name) : undefined;
    if (symbol === undefined || this.symbols.has(symbol)) return `%t${this.names.size}`;
    this.symbols.add(symbol);
    return symbol;
  }
}

/** The smallest logic that has these terms. Constant arrays and the lambda of a `copy` are in no standard one. */
export function logicOf(roots: Iterable<Term>): string {
  const terms = postOrder(roots);
  if (terms.some(({ op }) => op === 'fill' || op === 'copy')) return 'ALL';
  return terms.some(({ indexWidth }) => indexWidth > 0) ? 'QF_ABV' : 'QF_BV';
}

/** A script that asks whether the conditions can all hold. */
export function smtScript(conditions: readonly Term[]): string {
  const printer = new SmtPrinter();
  const definitions = printer.define(conditions);
  const assertions = conditions.map((condition) => `(assert ${printer.holds(condition)})`);
  return [[`(set-logic ${logicOf(conditions)})`], definitions, assertions, ['(check-sat)', '']].flat().join('\n');
}
