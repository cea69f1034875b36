// Polynomials with integer coefficients over atoms, which are integers within known bounds.

/** Both ends are included. */
export interface Range {
  min: bigint;
  max: bigint;
}

export interface Atom extends Range {
  id: number;
}

/** A product of atoms, in the order of their ids. One `Forms` has one object for each. */
export interface Product extends Range {
  id: number;
  atoms: readonly Atom[];
}

/** The coefficients that are not zero. */
export type Form = ReadonlyMap<Product, bigint>;

export const UNIT: Product = { id: 0, atoms: [], min: 1n, max: 1n };

export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const isBit = ({ min, max }: Range): boolean => min >= 0n && max <= 1n;

export function productRange(a: Range, b: Range): Range {
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
  return { min: corners.reduce(least), max: corners.reduce(greatest) };
}

export function rangeOf(form: Form): Range {
  let [min, max] = [0n, 0n];
  for (const [product, coefficient] of form) {
    min += coefficient * (coefficient > 0n ? product.min : product.max);
    max += coefficient * (coefficient > 0n ? product.max : product.min);
  }
  return { min, max };
}

function addTo(form: Map<Product, bigint>, product: Product, amount: bigint): void {
  const sum = (form.get(product) ?? 0n) + amount;
  if (sum === 0n) form.delete(product);
  else form.set(product, sum);
}

export const constantForm = (value: bigint): Form => new Map(value === 0n ? [] : [[UNIT, value]]);
export const isConstantForm = (form: Form): boolean => form.size === Number(form.has(UNIT));

/** `a + factor * b` */
export function plus(a: Form, factor: bigint, b: Form): Form {
  const sum = new Map(a);
  for (const [product, coefficient] of b) addTo(sum, product, factor * coefficient);
  return sum;
}

export function mapCoefficients(form: Form, change: (coefficient: bigint, product: Product) => bigint): Form {
  const changed = new Map<Product, bigint>();
  for (const [product, coefficient] of form) addTo(changed, product, change(coefficient, product));
  return changed;
}

/** The same for equal forms, and only for them. */
export const keyOf = (form: Form): string =>
  [...form]
    .sort(([a], [b]) => a.id - b.id)
    .map(([{ id }, coefficient]) => `${id}:${coefficient.toString(32)}`)
    .join();

export class Forms {
  private atoms = 0;
  private readonly products = new Map<string, Product>([['', UNIT]]);

  /** An atom unlike any other. */
  atom({ min, max }: Range): Product {
    return this.productOf([{ id: this.atoms++, min, max }]);
  }

  times(a: Form, b: Form): Form {
    const result = new Map<Product, bigint>();
    for (const [left, x] of a) {
      for (const [right, y] of b) {
        const atoms = left.atoms.concat(right.atoms.filter((atom) => !isBit(atom) || !left.atoms.includes(atom)));
        addTo(result, this.productOf(atoms.sort((p, q) => p.id - q.id)), x * y);
      }
    }
    return result;
  }

  /** The form where a bit has that value. */
  cofactor(form: Form, bit: Atom, value: boolean): Form {
    const result = new Map<Product, bigint>();
    for (const [product, coefficient] of form) {
      if (!product.atoms.includes(bit)) addTo(result, product, coefficient);
      else if (value) addTo(result, this.productOf(product.atoms.filter((atom) => atom !== bit)), coefficient);
    }
    return result;
  }

  private productOf(atoms: readonly Atom[]): Product {
    const key = atoms.map(({ id }) => id).join();
    if (!this.products.has(key)) {
      const { min, max } = atoms.reduce<Range>(productRange, UNIT);
      this.products.set(key, { id: this.products.size, atoms, min, max });
    }
    return this.products.get(key) as Product;
  }
}
