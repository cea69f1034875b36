// The expressions of a function node. Widths must agree, and a bare integer takes the width of its place.
import { inputError } from '../../base/diagnostic.ts';
import { checkLimit } from '../../base/limits.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { argumentsOf, countOf, type Form, headOf, integerOf, widthOf } from './scan.ts';

export interface Scope {
  signal(name: Form): Term;
  /** The uninterpreted function that an abstract operator stands for. */
  abstract(operator: string, args: Term[], width: number): Term;
}

type Binary = (a: Term, b: Term) => Term;

const table = (entries: Record<string, Binary>): Map<string, Binary> => new Map(Object.entries(entries));
const swapped =
  (operator: Binary): Binary =>
  (a, b) =>
    operator(b, a);

const ARITHMETIC = table({
  '&': t.and,
  '|': t.or,
  '^': t.xor,
  '+': t.add,
  '-': t.sub,
  '*': t.mul,
  '/': t.udiv,
  '%': t.urem,
});
const SHIFTS = table({ '<<': t.shl, '>>': t.lshr, '>>.': t.ashr });
const COMPARISONS = table({
  '==': t.eq,
  '!=': t.ne,
  '<': t.ult,
  '<=': t.ule,
  '>': swapped(t.ult),
  '>=': swapped(t.ule),
  '<.': t.slt,
  '<=.': t.sle,
  '>.': swapped(t.slt),
  '>=.': swapped(t.sle),
});
/** Each operator says how it reads its operands, so a cast changes nothing. */
const UNARY = new Map<string, (a: Term) => Term>([
  ['~', t.not],
  ['-', t.neg],
  ['-.', (a) => a],
  ['.-', (a) => a],
]);
const ABSTRACT = ['!!', '<>', '~~', '-+', ']['];

export function lowerExpression(form: Form, width: number, scope: Scope): Term {
  return new Lowering(scope).exactly(form, width);
}

export function constantOf(form: Form, width: number): Term {
  const value = integerOf(form);
  if (value === undefined) throw inputError('expected an integer', form.location);
  if (value === BigInt.asUintN(width, value) || value === BigInt.asIntN(width, value)) return t.constant(width, value);
  throw inputError(`${value} does not fit in width ${width}`, form.location);
}

const operands = (form: Form, least: number, most: number = least): Form[] =>
  argumentsOf(
    form,
    `${least}${most > least ? ' or more' : ''} operand${most > 1 ? 's' : ''} for ${headOf(form)}`,
    least,
    most,
  );

/** The pairs of a `switch` or `cond`, and its default, which may stand in parentheses of its own. */
function casesOf(form: Form): { keys: Form[]; results: Form[] } {
  const pairs = form.items.slice(headOf(form) === 'switch' ? 2 : 1);
  const last = pairs.pop();
  if (!last || last.items.length === 2) throw inputError(`a ${headOf(form)} must end in (DEFAULT)`, form.location);
  const odd = pairs.find(({ items }) => items.length !== 2);
  if (odd) throw inputError('expected (CASE VALUE)', odd.location);
  const results = [...pairs.map(({ items }) => items[1]), last.items.length === 1 ? last.items[0] : last];
  return { keys: pairs.map(({ items }) => items[0]), results };
}

/** Whether it looks to its place for a width. */
function isUnsized(form: Form): boolean {
  const [head, args] = [headOf(form), form.items.slice(1)];
  if (head === 'switch' || head === 'cond') return casesOf(form).results.every(isUnsized);
  if (head === '?') return args.slice(1).every(isUnsized);
  if (SHIFTS.has(head)) return args.slice(0, 1).every(isUnsized);
  if (ARITHMETIC.has(head) || UNARY.has(head)) return args.every(isUnsized);
  return integerOf(form) !== undefined || ['][', '^^', '^^.'].includes(head);
}

/** `wanted` is the width of the place, where that is known. */
class Lowering {
  private readonly scope: Scope;

  constructor(scope: Scope) {
    this.scope = scope;
  }

  exactly(form: Form, width: number): Term {
    const term = this.value(form, width);
    if (term.width === width) return term;
    const hint = 'Extend it with ^^ or ^^., or cut it with [..].';
    throw inputError(`this has width ${term.width}, where ${width} is needed`, form.location, hint);
  }

  private value(form: Form, wanted?: number): Term {
    if (form.kind === 'string') throw inputError('expected an expression, not a string', form.location);
    if (form.kind === 'list') {
      const truth = this.predicate(form);
      return truth ? t.zext(truth, wanted ?? 1) : this.application(form, wanted);
    }
    if (integerOf(form) === undefined) return this.scope.signal(form);
    if (wanted !== undefined) return constantOf(form, wanted);
    throw inputError('nothing gives this number a width', form.location, `Write (_ ${form.text} WIDTH).`);
  }

  /** In a place where any width will do. */
  private amount(form: Form): Term {
    const value = integerOf(form);
    return this.value(form, value === undefined ? undefined : value.toString(2).length);
  }

  private truth(form: Form): Term {
    return t.nonZero(this.amount(form));
  }

  private alike(forms: Form[], wanted?: number): Term[] {
    const leader = forms.find((form) => !isUnsized(form)) ?? forms.find(({ kind }) => kind === 'list') ?? forms[0];
    const first = this.value(leader, wanted);
    return forms.map((form) => (form === leader ? first : this.exactly(form, first.width)));
  }

  private predicate(form: Form): Term | undefined {
    const head = headOf(form);
    const truths = (least: number, most?: number): Term[] =>
      operands(form, least, most).map((each) => this.truth(each));
    if (head === '!') return t.not(truths(1)[0]);
    if (head === '&&' || head === '||') return (head === '&&' ? t.all : t.any)(truths(2, Infinity));
    if (head === '!!' || head === '<>') return this.abstract(form, 1);
    const comparison = COMPARISONS.get(head);
    return comparison && this.alike(operands(form, 2)).reduce((a, b) => comparison(a, b));
  }

  private application(form: Form, wanted?: number): Term {
    const head = headOf(form);
    const [unary, arithmetic, shift] = [UNARY.get(head), ARITHMETIC.get(head), SHIFTS.get(head)];
    if (unary && (!arithmetic || form.items.length === 2)) return unary(this.value(operands(form, 1)[0], wanted));
    if (arithmetic) return this.alike(operands(form, 2, Infinity), wanted).reduce((a, b) => arithmetic(a, b));
    if (shift) return this.shifted(form, shift, wanted);
    if (ABSTRACT.includes(head)) return this.abstract(form, wanted);
    switch (head) {
      case '_': {
        const [value, width] = operands(form, 2);
        return constantOf(value, widthOf(width));
      }
      case '?': {
        const [condition, ...branches] = operands(form, 3);
        const [a, b] = this.alike(branches, wanted);
        return t.ite(this.truth(condition), a, b);
      }
      case 'switch':
      case 'cond':
        return this.choice(form, wanted);
      case '.': {
        const parts = operands(form, 2, Infinity).map((part) => this.value(part));
        checkLimit('width', totalWidth(parts), form.location);
        return parts.reduce((high, low) => t.concat(high, low));
      }
      case '[]':
        return t.bit(this.shifted(form, t.lshr), 0);
      case '[.]':
      case '[..]':
        return this.slice(operands(form, head === '[.]' ? 2 : 3));
      case '^^':
      case '^^.':
        return this.extension(operands(form, 2), head === '^^.', wanted);
      default:
        throw inputError(head ? `'${head}' is no operator` : 'expected (OPERATOR OPERAND ...)', form.location);
    }
  }

  private shifted(form: Form, shift: Binary, wanted?: number): Term {
    const [subject, distance] = operands(form, 2);
    const [value, amount] = [this.value(subject, wanted), this.amount(distance)];
    const wide = Math.max(value.width, amount.width);
    return t.resize(shift(t.resize(value, wide, shift === t.ashr), t.resize(amount, wide)), value.width);
  }

  private choice(form: Form, wanted?: number): Term {
    const { keys, results } = casesOf(form);
    const [subject, ...labels] = headOf(form) === 'switch' ? this.alike([form.items[1], ...keys]) : [];
    const conditions = subject ? labels.map((label) => t.eq(subject, label)) : keys.map((key) => this.truth(key));
    return this.alike(results, wanted).reduceRight((rest, result, i) => t.ite(conditions[i], result, rest));
  }

  private slice([subject, from, to = from]: Form[]): Term {
    const value = this.value(subject);
    const low = countOf(from, 'the lowest bit', 0);
    const high = countOf(to, 'the highest bit', low);
    if (high >= value.width) throw inputError(`the highest bit of this value is ${value.width - 1}`, to.location);
    return t.extract(value, high, low);
  }

  /** The language leaves open whether the number is the final width or the bits to add. The place tells which. */
  private extension([subject, number]: Form[], signed: boolean, wanted?: number): Term {
    const [value, count] = [this.value(subject), widthOf(number)];
    const adds = count < value.width || value.width + count === wanted;
    return t.resize(value, adds ? value.width + count : count, signed);
  }

  private abstract(form: Form, wanted?: number): Term {
    const args = operands(form, 1, Infinity).map((operand) => this.amount(operand));
    const natural =
      headOf(form) === '][' ? totalWidth(args) : args.reduce((most, { width }) => Math.max(most, width), 1);
    return this.scope.abstract(headOf(form), args, wanted ?? natural);
  }
}

const totalWidth = (terms: Term[]): number => terms.reduce((sum, { width }) => sum + width, 0);

/** The atoms that stand where a signal may. */
export function namesIn(form: Form): Form[] {
  if (form.kind !== 'list') return form.kind === 'atom' && integerOf(form) === undefined ? [form] : [];
  if (headOf(form) !== 'switch' && headOf(form) !== 'cond') return form.items.slice(1).flatMap(namesIn);
  const { keys, results } = casesOf(form);
  return [...form.items.slice(1, headOf(form) === 'switch' ? 2 : 1), ...keys, ...results].flatMap(namesIn);
}
