// Terms of up to 64 bits as C expressions. A value has the type `uint32_t` or `uint64_t`, which C never promotes to a
// signed one, and its bits above its width are zero. Only a truth value may be an `int`.
import { listTerms, type Syntax } from '../../model/system/listing.ts';
import { plainTruth } from '../../term/interval.ts';
import type { Op, Term } from '../../term/term.ts';
import { mask } from '../../term/value.ts';

const carrierOf = (width: number): number => (width <= 32 ? 32 : 64);

export const wordType = (width: number): string => `uint${carrierOf(width)}_t`;

export function literal(width: number, value: bigint): string {
  const digits = value < 10n ? `${value}` : `0x${value.toString(16)}`;
  return width <= 32 ? `${digits}u` : `UINT64_C(${digits})`;
}

/** `operand` needs no parentheses. */
export const truncated = (operand: string, width: number): string =>
  width === carrierOf(width) ? operand : `${operand} & ${literal(width, mask(width))}`;

const SYMBOLS: Partial<Record<Op, string>> = { and: '&', or: '|', xor: '^', add: '+', sub: '-', mul: '*' };

/** What C leaves undefined, these define as SMT-LIB does. `N` stands for 32 or 64. */
const HELPERS: Partial<Record<Op, [result: string, parameters: string, value: string]>> = {
  sext: ['intN_t', 'uintN_t a, int width', '(intN_t)(a << (N - width)) >> (N - width)'],
  shl: ['uintN_t', 'uintN_t a, uintN_t b', 'b < N ? a << b : 0'],
  lshr: ['uintN_t', 'uintN_t a, uintN_t b', 'b < N ? a >> b : 0'],
  ashr: ['uintN_t', 'intN_t a, uintN_t b', '(uintN_t)(a >> (b < N ? b : N - 1))'],
  udiv: ['uintN_t', 'uintN_t a, uintN_t b', 'b == 0 ? UINTN_MAX : a / b'],
  urem: ['uintN_t', 'uintN_t a, uintN_t b', 'b == 0 ? a : a % b'],
  sdiv: [
    'uintN_t',
    'intN_t a, intN_t b',
    'b == 0 ? (a < 0 ? 1 : UINTN_MAX) : b == -1 ? 0 - (uintN_t)a : (uintN_t)(a / b)',
  ],
  srem: ['uintN_t', 'intN_t a, intN_t b', '(uintN_t)(b == 0 ? a : b == -1 ? 0 : a % b)'],
};

/** Writes the statements of one file, and remembers which helpers they call. */
export class Expressions {
  readonly helpers = new Set<string>();
  private readonly prefix: string;
  private temporaries = 0;

  constructor(prefix: string) {
    this.prefix = prefix;
  }

  /** Adds to `lines` what the roots need, and gives their expressions. A term of `targets` is assigned to that place. */
  list(
    lines: string[],
    roots: readonly Term[],
    known: ReadonlyMap<Term, string>,
    targets: ReadonlyMap<Term, string> = new Map(),
  ): (root: Term) => string {
    const syntax: Syntax = {
      expression: (term, text) => this.expression(term, text),
      isTight: ({ op }) => op === 'const' || op === 'select' || op === 'zext',
      named: () => [],
      define: (term, expression) => {
        const target = targets.get(term);
        if (target) lines.push(`${target} = ${expression};`);
        return target ?? this.temporary(lines, term.width, expression);
      },
    };
    return listTerms(roots, known, syntax, targets.keys());
  }

  temporary(lines: string[], width: number, expression: string): string {
    const name = `t${++this.temporaries}`;
    lines.push(`const ${wordType(width)} ${name} = ${expression};`);
    return name;
  }

  private call(op: Op, width: number, ...args: (string | number)[]): string {
    const bits = `${carrierOf(width)}`;
    const [result, parameters, value] = (HELPERS[op] as string[]).map((part) => part.replace(/N(?!T)/g, bits));
    const name = `${this.prefix}_${op}${bits}`;
    this.helpers.add(`static inline ${result} ${name}(${parameters}) {\n  return ${value};\n}\n`);
    return `${name}(${args.join(', ')})`;
  }

  private expression(term: Term, text: (operand: Term) => string): string {
    const { op, width, low } = term;
    const [a, b, c] = term.args;
    const cast = `(${wordType(width)})`;
    const word = (operand: Term, as: number = operand.width): string =>
      carrierOf(operand.width) === carrierOf(as) && (operand.width > 1 || operand.args.length === 0)
        ? text(operand)
        : `(${wordType(as)})${text(operand)}`;
    const signed = (operand: Term): string => this.call('sext', operand.width, text(operand), operand.width);
    const wrapped = (value: string): string => (width === carrierOf(width) ? value : truncated(`(${value})`, width));
    switch (op) {
      case 'const':
        return literal(width, term.value);
      case 'not':
        return width === 1 ? `!${text(a)}` : truncated(`~${text(a)}`, width);
      case 'and':
      case 'or':
      case 'xor':
        return `${text(a)} ${SYMBOLS[op]} ${text(b)}`;
      case 'add':
      case 'sub':
      case 'mul':
        return wrapped(`${word(a)} ${SYMBOLS[op]} ${word(b)}`);
      case 'shl':
      case 'lshr':
      case 'udiv':
      case 'urem':
        return truncated(this.call(op, width, text(a), text(b)), width);
      case 'ashr':
      case 'sdiv':
      case 'srem':
        return truncated(this.call(op, width, signed(a), op === 'ashr' ? text(b) : signed(b)), width);
      case 'eq':
      case 'ult':
      case 'slt': {
        // Compilers warn of a comparison that they can decide. It still names its operands, lest they be unused.
        const truth = plainTruth(term);
        if (truth !== undefined) return `((void)${text(a)}, (void)${text(b)}, ${Number(truth)}u)`;
        return op === 'slt' ? `${signed(a)} < ${signed(b)}` : `${word(a)} ${op === 'eq' ? '==' : '<'} ${word(b)}`;
      }
      case 'concat': {
        const high = `${word(a, width)} << ${b.width}`;
        return b.op === 'const' && b.value === 0n ? high : `(${high}) | ${word(b)}`;
      }
      case 'extract': {
        const moved = low === 0 ? text(a) : `(${text(a)} >> ${low})`;
        const narrowed = carrierOf(a.width) === carrierOf(width) ? moved : cast + moved;
        return low + width === a.width ? narrowed : truncated(narrowed, width);
      }
      case 'zext':
        return word(a, width);
      case 'sext':
        return truncated(cast + signed(a), width);
      case 'ite':
        return `${text(a)} ? ${word(b)} : ${word(c)}`;
      case 'select':
        return cast + wordAt(text(a), text(b));
      default:
        throw new Error(`${op} is no expression of C`);
    }
  }
}

/** The name of a memory has `[]` where the index goes. */
export const wordAt = (memory: string, index: string | number): string => memory.replace('[]', () => `[${index}]`);
