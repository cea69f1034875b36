// A normal form for whole words: a polynomial, modulo two to the power of the width, over the terms that are not sums
// or products. Terms with the same polynomial become one term, the oldest, and no other term changes its shape. This
// settles association, commutation and distribution at degrees that polynomials over bits cannot reach.
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { postOrder } from '../../term/walk.ts';

/** Coefficients by monomial: the ids of its factors, sorted and joined. A factor stands for its unsigned value. */
type Form = ReadonlyMap<string, bigint>;

/** A term with a larger form is a factor itself. */
const MOST_TERMS = 128;
const LONGEST_MONOMIAL = 400;

const constantForm = (value: bigint): Form => new Map([['', value]]);
const valueForm = (term: Term): Form =>
  term.op === 'const' ? constantForm(term.value) : new Map([[`${term.id}`, 1n]]);

/** `a + factor * b` */
function plus(a: Form, factor: bigint, b: Form): Form {
  const sum = new Map(a);
  for (const [monomial, coefficient] of b) sum.set(monomial, (sum.get(monomial) ?? 0n) + factor * coefficient);
  return sum;
}

function times(a: Form, b: Form): Form | undefined {
  if (a.size * b.size > 8 * MOST_TERMS) return undefined;
  const product = new Map<string, bigint>();
  for (const [left, x] of a) {
    for (const [right, y] of b) {
      const monomial = left && right ? `${left} ${right}`.split(' ').sort().join(' ') : left + right;
      if (monomial.length > LONGEST_MONOMIAL) return undefined;
      product.set(monomial, (product.get(monomial) ?? 0n) + x * y);
    }
  }
  return product;
}

function reduced(form: Form, width: number): Form {
  const terms = [...form].map(([monomial, value]): [string, bigint] => [monomial, BigInt.asUintN(width, value)]);
  return new Map(terms.filter(([, value]) => value !== 0n));
}

function expand(term: Term, formOf: (arg: Term) => Form): Form | undefined {
  const [a, b] = term.args;
  switch (term.op) {
    case 'add':
    case 'sub':
      return plus(formOf(a), term.op === 'add' ? 1n : -1n, formOf(b));
    case 'mul':
      return times(formOf(a), formOf(b));
    case 'urem':
    case 'srem': {
      const whole = times(formOf(term.op === 'urem' ? t.udiv(a, b) : t.sdiv(a, b)), formOf(b));
      return whole && plus(formOf(a), -1n, whole);
    }
    case 'not':
      return term.width > 1 ? plus(constantForm(-1n), -1n, formOf(a)) : undefined;
    case 'extract':
      return term.low === 0 && term.width > 1 ? formOf(a) : undefined;
    case 'zext':
      return valueForm(a);
    case 'sext':
      return plus(valueForm(a), -1n << BigInt(a.width), valueForm(t.signBit(a)));
    case 'concat':
      return b.op === 'const' ? plus(valueForm(b), 1n << BigInt(b.width), formOf(a)) : undefined;
    default:
      return undefined;
  }
}

export function mergeEqualPolynomials(roots: readonly Term[]): Term[] {
  const forms = new Map<Term, Form>();
  const formOf = (term: Term): Form => forms.get(term) ?? valueForm(term);
  const owners = new Map<string, Term>();
  const representative = (term: Term): Term => {
    if (term.op === 'eq' && term.args[0].indexWidth === 0) {
      const difference = reduced(plus(formOf(term.args[0]), -1n, formOf(term.args[1])), term.args[0].width);
      return difference.size > (difference.has('') ? 1 : 0) ? term : t.bool(difference.size === 0);
    }
    const expanded = expand(term, formOf);
    const form = expanded && reduced(expanded, term.width);
    if (!form || form.size > MOST_TERMS) return term;
    if (form.size === (form.has('') ? 1 : 0)) return t.constant(term.width, form.get('') ?? 0n);
    forms.set(term, form);
    const key = `${term.width}:${[...form].sort(([x], [y]) => (x < y ? -1 : 1)).join(';')}`;
    if (!owners.has(key)) owners.set(key, term);
    return owners.get(key) as Term;
  };
  const done = new Map<Term, Term>();
  for (const term of postOrder(roots)) {
    const args = term.args.map((arg) => done.get(arg) as Term);
    done.set(term, representative(args.every((arg, i) => arg === term.args[i]) ? term : t.rebuild(term, args)));
  }
  return roots.map((root) => done.get(root) as Term);
}
