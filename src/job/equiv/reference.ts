// An operation of IEEE 754 as a side. Its flags and its rounding mode count only if the other side has ports for them.
import { usageError } from '../../base/diagnostic.ts';
import { FORMATS, isFormat, type NumberType } from '../../lang/ieee/name.ts';
import { bitsOf, referenceNamed } from '../../lang/ieee/reference.ts';
import * as t from '../../term/build.ts';
import {
  FLAGS,
  RISCV,
  ROUNDING_BITS,
  ROUNDING_MODES,
  type RoundingMode,
  roundingTerm,
} from '../../term/float/environment.ts';
import { type Format, widthOf } from '../../term/float/format.ts';
import type { Term } from '../../term/term.ts';
import { simulator } from './design.ts';
import { normalisationOf } from './multiplier.ts';
import type { EquivOptions } from './options.ts';
import { leavesOf, type Port } from './port.ts';
import { emptySystem, type Side } from './side.ts';

export const ROUNDING_PORT = 'rm';

const UNUSED = '-';
const MODE_NAMES: Record<string, RoundingMode> = { nearest: 'rne', zero: 'rtz', down: 'rdn', up: 'rup', away: 'rmm' };
const FLAG_ALIASES = [['nv'], ['dz', 'div_by_zero'], ['of'], ['uf'], ['nx']];

export function referenceSide(name: string, other: Side | undefined, options: EquivOptions): Side {
  const operation = referenceNamed(name, () => formatOfPorts(name, other));
  const operands = operation.operands.map((type, index) =>
    portOf('abc'[index], t.variable('abc'[index], bitsOf(type)), type),
  );
  const selector = t.variable(ROUNDING_PORT, ROUNDING_BITS);
  const modes = (options.rounding ?? ROUNDING_MODES).map(modeNamed);
  const { rounding, valid } = decode(modes, selector);
  const { value, flags } = operation.build(
    { ...RISCV, tininess: options.tininess ?? 'after', rounding },
    operands.map((port) => port.value),
    other && isFormat(operation.result) ? normalisationOf(other, operation.result) : 'product',
  );
  const optional = { signed: false, optional: true };
  const inputs = [...operands];
  if (modes.length > 1)
    inputs.push({ ...optional, name: ROUNDING_PORT, value: selector, elastic: true, aliases: ['frm'] });
  const outputs = [
    { ...portOf('result', value, operation.result), elastic: value.width === 1 },
    { ...optional, name: 'flags', value: flags, elastic: true, aliases: ['fflags'] },
    ...FLAGS.map((flag, index) => ({
      ...optional,
      name: flag,
      value: t.bit(flags, FLAGS.length - 1 - index),
      aliases: FLAG_ALIASES[index],
    })),
  ];
  const system = {
    ...emptySystem('ieee'),
    inputs: inputs.map((port) => port.value),
    constraints: modes.length > 1 ? [{ holds: valid, name: `${ROUNDING_PORT} selects a rounding mode` }] : [],
  };
  const execute = simulator(system, outputs);
  return { label: `ieee:${name}`, kind: 'reference', system, inputs, outputs, result: 'result', notes: [], execute };
}

/** What the verdict says of the rounding mode, once it is known whether a port selects it. */
export function roundingNote({ rounding }: EquivOptions, selected: boolean): string {
  const modes = rounding ?? ROUNDING_MODES;
  if (!selected && rounding && rounding.length > 1) {
    throw usageError('--rounding lists several modes, but no port selects one', `Add --map ${ROUNDING_PORT}=PORT.`);
  }
  if (!selected) return `Rounding: ${modeNamed(modes[0])}.`;
  const codes = modes.flatMap((mode, code) => (mode === UNUSED ? [] : [`${code} is ${modeNamed(mode)}`]));
  return `Rounding: for ${ROUNDING_PORT}, ${codes.join(', ')}; other values are assumed not to occur.`;
}

function portOf(name: string, value: Term, type: NumberType): Port {
  return isFormat(type) ? { name, value, signed: false, format: type } : { name, value, signed: type.signed };
}

function modeNamed(name: string, _?: number, list: readonly string[] = []): RoundingMode | undefined {
  const mode = ROUNDING_MODES.find((each) => each === (MODE_NAMES[name] ?? name.toLowerCase()));
  if (mode || (name === UNUSED && list.length > 1)) return mode;
  throw usageError(`no rounding mode is named '${name}'`, `Choose from ${ROUNDING_MODES.join(', ')}.`);
}

function decode(modes: (RoundingMode | undefined)[], selector: Term): { rounding: Term; valid: Term } {
  if (modes.length > 2 ** ROUNDING_BITS) throw usageError(`--rounding lists more than ${2 ** ROUNDING_BITS} modes`);
  const cases = modes.flatMap((mode, code) =>
    mode ? [{ mode, chosen: t.eq(selector, t.constant(ROUNDING_BITS, code)) }] : [],
  );
  const fallback = roundingTerm(cases[0]?.mode ?? 'rne');
  const plain = modes.every((mode, code) => mode === ROUNDING_MODES[code]) && modes.length > 1;
  return {
    rounding: plain
      ? selector
      : cases.slice(1).reduce((rest, { mode, chosen }) => t.ite(chosen, roundingTerm(mode), rest), fallback),
    valid: t.any(cases.map(({ chosen }) => chosen)),
  };
}

/** The format of the other side's first float operand, or else the standard one that is as wide as its widest. */
function formatOfPorts(name: string, other: Side | undefined): Format {
  const ports = (other?.inputs ?? []).filter(({ optional }) => !optional).flatMap(leavesOf);
  const widest = ports.reduce((width, { value }) => Math.max(width, value.width), 0);
  const format =
    ports.find((port) => port.format)?.format ?? [...FORMATS.values()].find((each) => widthOf(each) === widest);
  if (format) return format;
  throw usageError(
    `the format of ieee:${name} is not clear from the other side`,
    `Name it, as in ieee:f32_${name} or ieee:e4m3_${name}.`,
  );
}
