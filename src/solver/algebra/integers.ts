// Exact integer arithmetic on polynomials, with rounding down by a power of two. A quotient that does not simplify is an
// atom, the same one for the same dividend. A slice is a difference of two quotients and a wrapped sum is the sum less
// a quotient, so those atoms cancel when a design puts the parts of a word together again. Bounds remove the quotients
// that stand for an overflow that cannot happen.
import {
  constantForm,
  type Form,
  Forms,
  greatest,
  isBit,
  keyOf,
  least,
  mapCoefficients,
  type Product,
  plus,
  productRange,
  type Range,
  rangeOf,
  UNIT,
} from './form.ts';

/** The range may be tighter than the form shows. */
export interface Integer extends Range {
  form: Form;
}

/** How many quotients of quotients may be made one. */
const DEEPEST = 64;

function within(form: Form, known?: Range): Integer {
  const { min, max } = rangeOf(form);
  return { form, min: greatest(min, known?.min ?? min), max: least(max, known?.max ?? max) };
}

export const integer = (value: bigint): Integer => within(constantForm(value));

/** `a + factor * b` */
export function sum(a: Integer, factor: bigint, b: Integer): Integer {
  const { min, max } = productRange(b, { min: factor, max: factor });
  return within(plus(a.form, factor, b.form), { min: a.min + min, max: a.max + max });
}

/** A form that is congruent modulo 2^bits, with small coefficients. Half the modulus counts as `tie` times itself. */
export function residue(form: Form, bits: number, tie: 1n | -1n = 1n): Form {
  return mapCoefficients(form, (coefficient, product) =>
    product === UNIT ? BigInt.asUintN(bits, coefficient) : -tie * BigInt.asIntN(bits, -tie * coefficient),
  );
}

export class Integers {
  private readonly forms = new Forms();
  private readonly quotients = new Map<string, Product>();
  private readonly divisions = new Map<Product, { dividend: Form; bits: number }>();

  unknown(range: Range): Integer {
    return within(new Map([[this.forms.atom(range), 1n]]));
  }

  product(a: Integer, b: Integer): Integer {
    return within(this.forms.times(a.form, b.form), productRange(a, b));
  }

  /** `a / 2^bits`, rounded down. */
  quotient(a: Integer, bits: number): Integer {
    const range = { min: a.min >> BigInt(bits), max: a.max >> BigInt(bits) };
    return range.min === range.max ? integer(range.min) : within(this.divide(a.form, bits, DEEPEST), range);
  }

  /** The value that is congruent modulo 2^bits and fits in that many. */
  wrapped(a: Integer, bits: number, signed: boolean): Integer {
    const modulus = 1n << BigInt(bits);
    const min = signed ? -modulus / 2n : 0n;
    const excess = this.quotient(sum(a, -1n, integer(min)), bits);
    const { form, ...range } = sum(a, -modulus, excess);
    return within(form, { min: greatest(range.min, min), max: least(range.max, min + modulus - 1n) });
  }

  /** `a` or `b`, modulo 2^bits. Precondition: `condition` is 0 or 1. */
  choice(condition: Integer, a: Integer, b: Integer, bits: number): Integer {
    const [x, y] = [this.given(condition, true, a, bits), this.given(condition, false, b, bits)];
    const form = plus(y.form, 1n, this.forms.times(condition.form, plus(x.form, -1n, y.form)));
    return within(form, { min: least(x.min, y.min), max: greatest(x.max, y.max) });
  }

  /** One arm of a choice. If a sign bit chooses, that may show that the arm always wraps, as a negation does. */
  private given({ form }: Integer, holds: boolean, arm: Integer, bits: number): Integer {
    const [[product, coefficient] = [UNIT, 0n], other] = [...form].filter(([each]) => each !== UNIT);
    const [bit] = product.atoms;
    if (other || product.atoms.length !== 1 || !isBit(bit)) return arm;
    if (coefficient !== 1n - 2n * (form.get(UNIT) ?? 0n)) return arm;
    const known = within(this.forms.cofactor(arm.form, bit, holds === coefficient > 0n), arm);
    if (known.min > known.max) return arm;
    const isAlwaysWrapped = known.min >> BigInt(bits) === known.max >> BigInt(bits);
    return isAlwaysWrapped && (known.min !== arm.min || known.max !== arm.max)
      ? this.wrapped(known, bits, false)
      : known;
  }

  /** Multiples of the divisor leave the quotient as they are. */
  private divide(form: Form, bits: number, depth: number): Form {
    if (bits === 0) return form;
    const shift = BigInt(bits);
    const wholePart = (rest: Form): Form => mapCoefficients(plus(form, -1n, rest), (each) => each >> shift);
    const rest = residue(form, bits);
    for (const each of [form, rest, residue(form, bits, -1n)]) {
      const { min, max } = rangeOf(each);
      if (min >> shift === max >> shift) return plus(wholePart(each), min >> shift, constantForm(1n));
    }
    return plus(wholePart(rest), 1n, this.divideResidue(rest, bits, depth));
  }

  private divideResidue(form: Form, bits: number, depth: number): Form {
    const common = [...form].reduce((all, [product, each]) => (product === UNIT ? all : all | each), 0n);
    const zeros = (common & -common).toString(2).length - 1;
    if (zeros > 0) {
      const smaller = mapCoefficients(form, (each) => each >> BigInt(zeros));
      return this.divide(smaller, bits - zeros, depth);
    }
    // ⌊(x + ⌊y / m⌋) / n⌋ = ⌊(m·x + y) / (m·n)⌋
    const inner = [...form.keys()].filter((product) => form.get(product) === 1n && this.divisions.has(product));
    const division = inner.length === 1 && depth > 0 ? this.divisions.get(inner[0]) : undefined;
    if (division) {
      const others = mapCoefficients(form, (each, product) => (product === inner[0] ? 0n : each));
      return this.divide(plus(division.dividend, 1n << BigInt(division.bits), others), bits + division.bits, depth - 1);
    }
    const key = `${bits}/${keyOf(form)}`;
    if (!this.quotients.has(key)) {
      const { min, max } = rangeOf(form);
      const atom = this.forms.atom({ min: min >> BigInt(bits), max: max >> BigInt(bits) });
      this.quotients.set(key, atom);
      this.divisions.set(atom, { dividend: form, bits });
    }
    return new Map([[this.quotients.get(key) as Product, 1n]]);
  }
}
