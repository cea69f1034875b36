// Values and models as SMT-LIB text.
import * as t from '../../term/build.ts';
import type { ArrayValue, Value } from '../../term/value.ts';
import { ROUNDING_NAMES } from './floats.ts';
import type { Declared, Interpretation } from './functions.ts';
import { type ArraySort, canonical, type FloatSort, type Sort } from './sorts.ts';

const digits = (value: bigint, count: number, base: number): string => value.toString(base).padStart(count, '0');

function floatText({ width, format: { exponentBits, fractionBits } }: FloatSort, value: bigint): string {
  const bits = digits(value, width, 2);
  const [sign, exponent, fraction] = [bits[0], bits.slice(1, -fractionBits), bits.slice(-fractionBits)];
  const special = (name: string): string => `(_ ${name} ${exponentBits} ${fractionBits + 1})`;
  const signed = (name: string): string => special((sign === '1' ? '-' : '+') + name);
  if (!exponent.includes('0')) return fraction.includes('1') ? special('NaN') : signed('oo');
  return bits.includes('1', 1) ? `(fp #b${sign} #b${exponent} #b${fraction})` : signed('zero');
}

/** Bits that encode no value of their own are never an argument or an index. */
const isCanonical = (sort: Sort, value: Value): boolean =>
  typeof value !== 'bigint' || canonical(sort, t.constant(sort.width, value)).term.value === value;

function arrayText({ text, index, element }: ArraySort, array: ArrayValue): string {
  const { fill, cells } = array.table();
  const stores = [...cells]
    .filter(([at]) => isCanonical(index, at))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([at, value]) => ` ${valueText(index, at)} ${valueText(element, value)})`);
  return `${'(store '.repeat(stores.length)}((as const ${text}) ${valueText(element, fill)})${stores.join('')}`;
}

export function valueText(sort: Sort, value: Value): string {
  if (sort.kind === 'array') return arrayText(sort, value as ArrayValue);
  const number = value as bigint;
  switch (sort.kind) {
    case 'bool':
      return number ? 'true' : 'false';
    case 'float':
      return floatText(sort, number);
    case 'rounding':
      return (ROUNDING_NAMES[Number(number)] ?? ROUNDING_NAMES[0])[1];
    case 'declared':
      return `(as @${number} ${sort.text})`;
    default:
      return sort.width % 4 === 0 ? `#x${digits(number, sort.width / 4, 16)}` : `#b${digits(number, sort.width, 2)}`;
  }
}

function bodyText(declared: Declared, model: Interpretation): string {
  const { parameters, result, variable } = declared;
  if (variable && parameters.length === 0) return valueText(result, model.evaluate(variable));
  const { points, otherwise } = model.graphOf(declared);
  const choices = points
    .filter(([args]) => args.every((arg, i) => isCanonical(parameters[i], arg)))
    .map(([args, value]) => {
      const tests = args.map((arg, i) => `(= x${i} ${valueText(parameters[i], arg)})`);
      return `(ite ${tests.length > 1 ? `(and ${tests.join(' ')})` : tests[0]} ${valueText(result, value)} `;
    });
  return choices.join('') + valueText(result, otherwise) + ')'.repeat(choices.length);
}

export function modelText(declarations: readonly Declared[], model: Interpretation): string {
  const lines = declarations.map((declared) => {
    const parameters = declared.parameters.map(({ text }, i) => `(x${i} ${text})`).join(' ');
    return `  (define-fun ${declared.symbol} (${parameters}) ${declared.result.text} ${bodyText(declared, model)})\n`;
  });
  return `(\n${lines.join('')})`;
}
