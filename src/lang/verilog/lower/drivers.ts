// What a variable is, given all that drive it: logic, a latch, a register, a memory or a shared bus. Different bits of
// one variable may be different things.
import { inputError, type UserError } from '../../../base/diagnostic.ts';
import { formatLocation } from '../../../base/location.ts';
import * as t from '../../../term/build.ts';
import { isArray, type Term } from '../../../term/term.ts';
import {
  bitsAt,
  type ClockedWrite,
  joinUp,
  type Part,
  type Register,
  type Storage,
  vector,
} from '../netlist/netlist.ts';
import { isTautology } from '../netlist/tautology.ts';
import { attribute } from '../slang/tree.ts';
import { suffixAt, wordOf, wordsOf } from '../slang/types.ts';
import { busOf, floatingInBlock, isBus, type Region } from './bus.ts';
import { separateUnknowns } from './constants.ts';
import type { Design, Driver, Variable } from './design.ts';
import { memoryOf } from './memory.ts';
import { endOf, readSlices, within } from './slices.ts';

type DriverOf<Kind> = Extract<Driver, { kind: Kind }>;

export function partsOf(design: Design, variable: Variable): Part[] {
  const { value, outside, drivers } = variable;
  if (isArray(value)) return [{ low: 0, term: memoryOf(design, variable), locate: drivers[0]?.locate }];
  if (outside) return [{ low: 0, term: joinUp(outside.map((net) => bitsAt(net.variable.value, net.low, net.width))) }];
  return regionsOf(variable).map((region) => ({
    low: region.low,
    term: termOf(design, region),
    locate: region.drivers[0]?.locate,
  }));
}

/** Whether some bits are assigned by several processes in a way that has no meaning, as a shared temporary is. */
export function isContended(variable: Variable): boolean {
  return (
    variable.drivers.length > 1 &&
    !isArray(variable.value) &&
    regionsOf(variable).some(({ drivers }) => !agree(drivers))
  );
}

const agree = (drivers: Driver[]): boolean =>
  drivers.length < 2 || drivers.every(({ kind }) => kind === drivers[0].kind && kind !== 'combinational');

const isInitialised = ({ variable, low }: Region): boolean => within(variable.initial.slices, low, low + 1).length > 0;

function regionsOf(variable: Variable): Region[] {
  const { drivers, type, initial } = variable;
  const words = new Set(wordsOf(type).map(({ low }) => low));
  const spans = [...drivers.flatMap(({ slices }) => slices), ...initial.slices];
  const cuts = [...new Set([...words, type.width, ...spans.flatMap((slice) => [slice.low, endOf(slice)])])];
  cuts.sort((a, b) => a - b);
  const indexOf = new Map(cuts.map((cut, i) => [cut, i]));
  const pieces = cuts.slice(1).map((end, i): Region => ({ variable, low: cuts[i], width: end - cuts[i], drivers: [] }));
  for (const driver of drivers) {
    for (const slice of driver.slices) {
      for (let i = indexOf.get(slice.low) ?? 0; cuts[i] < endOf(slice); i++) pieces[i].drivers.push(driver);
    }
  }
  const joined: Region[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (last && !words.has(piece.low) && isSameRegister(last, piece)) last.width += piece.width;
    else joined.push(piece);
  }
  return joined;
}

/** The bits of a register stay one word, however the code assigns them. */
function isSameRegister(a: Region, b: Region): boolean {
  const alone = a.drivers.length === 1 && b.drivers.length === 1 && a.drivers[0] === b.drivers[0];
  return alone && a.drivers[0].kind === 'clocked' && isInitialised(a) === isInitialised(b);
}

function termOf(design: Design, region: Region): Term {
  const { drivers, variable, low, width } = region;
  if (!agree(drivers)) throw contention(region);
  if (drivers[0]?.kind === 'clocked') return registerOf(design, region, drivers as DriverOf<'clocked'>[]);
  if (isBus(region)) return busOf(design, region).value;
  if (drivers.length === 0) return variable.external ? bitsAt(variable.external, low, width) : undriven(design, region);
  const [{ term, written }] = within(drivers[0].slices, low, low + width);
  const [open, value] = withoutHold(written, term, bitsAt(variable.value, low, width));
  if (isTautology(open)) return value;
  return design.netlist.define(value, { kind: 'latch', latch: { ...storageOf(design, region), open, value } });
}

/** A signal that is assigned to itself, as in `q = enable ? d : q`, is a latch that is closed at that time. */
function withoutHold(written: Term, term: Term, own: Term, depth: number = 0): [open: Term, value: Term] {
  if (term === own) return [t.FALSE, t.zero(term.width)];
  if (term.op !== 'ite' || depth > 8) return [written, term];
  const [condition, ...sides] = term.args;
  const [[openA, a], [openB, b]] = sides.map((side) => withoutHold(t.TRUE, side, own, depth + 1));
  const value = openA === t.FALSE ? b : openB === t.FALSE ? a : t.ite(condition, a, b);
  return [t.and(written, t.ite(condition, openA, openB)), value];
}

function contention({ variable, drivers }: Region): UserError {
  const [first, second] = drivers.map((driver) => driver.locate());
  const other = first ? `, here and at ${formatLocation(first)}` : '';
  return inputError(`'${variable.name}' has several drivers${other}`, second, 'Assign it in one block only.');
}

function nameOf({ variable: { name, type }, low, width }: Region): string {
  const word = wordOf(type);
  const inWord = low % word.width;
  return `${name}${suffixAt(type, low)}${width === word.width ? '' : `[${inWord + width - 1}:${inWord}]`}`;
}

function storageOf({ netlist }: Design, region: Region): Storage {
  const { variable, low, width } = region;
  const storage = { variable: netlist.variable(nameOf(region), vector(width)), startsUnknown: variable.type.fourState };
  if (!isInitialised(region)) return storage;
  const init = readSlices(variable.initial.slices, low, width, (_, count) => netlist.unknown(count));
  const { x, z } = separateUnknowns(init, netlist);
  return (x | z) === t.ones(width).value ? storage : { ...storage, init };
}

function undriven(design: Design, region: Region): Term {
  const { netlist } = design;
  const { node, type } = region.variable;
  if (attribute(node, 'anyconst')) return netlist.frozen(nameOf(region), vector(region.width), { role: 'helper' });
  if (!isInitialised(region) || attribute(node, 'anyseq')) {
    const known = attribute(node, 'anyseq') || !type.fourState || design.boxed.has(node.addr);
    return netlist.freeValue(nameOf(region), region.width, known ? 'input' : 'x');
  }
  const storage = storageOf(design, region);
  return storage.init?.op === 'const' ? storage.init : netlist.register({ ...storage, writes: [] });
}

function registerOf(design: Design, region: Region, drivers: DriverOf<'clocked'>[]): Term {
  const { variable, low, width } = region;
  const own = (from: number, count: number): Term => bitsAt(variable.value, from, count);
  const writes = drivers.flatMap((driver): ClockedWrite[] => {
    const slices = within(driver.slices, low, low + width);
    const alike = slices.every(({ written }) => written === slices[0].written);
    const value = alike ? joinUp(slices.map(({ term }) => term)) : readSlices(slices, low, width, own);
    const written = alike ? slices[0].written : t.TRUE;
    return driver.edges.map(({ clock, when }) => ({ clock, when: t.and(when, written), value, process: driver }));
  });
  const register: Register = { ...storageOf(design, region), writes };
  const stored = design.netlist.register(register);
  const visible = drivers
    .flatMap(({ overrides }) => overrides)
    .reduce(
      (old, { slices }) => readSlices(slices, low, width, (from, count) => bitsAt(old, from - low, count)),
      stored,
    );
  if (visible !== stored) register.visible = visible;
  return visible;
}

/** A mask of the bits of a net that nothing drives at present. */
export function floatingBits(design: Design, variable: Variable, low: number, width: number): Term {
  const ofRegion = (region: Region): Term => {
    const [first] = region.drivers;
    const isNet = first?.kind === 'continuous' && agree(region.drivers);
    return isNet ? busOf(design, region).floating : floatingInBlock(design, region);
  };
  const build = (): Term =>
    joinUp(
      variable.outside?.map((net) => floatingBits(design, net.variable, net.low, net.width)) ??
        regionsOf(variable).map(ofRegion),
    );
  return bitsAt(
    design.once(`floating ${variable.node.addr}`, () => design.netlist.later(variable.value, build)),
    low,
    width,
  );
}
