// Random programs that use every instruction of the software side, with any control flow. A fuel register ends them.
import { advance, objectPointer, offsetOf, plainAddress } from '../../src/model/program/pointer.ts';
import * as t from '../../src/term/build.ts';

const FUEL = t.variable('fuel', 8);
const SIZES = [8, 16, 24, 600];

/** `random(n)` is below n. The shared registers `in0` to `in3` start free, and `sum` mixes all that is computed. */
export function randomProgram(random, { fuel, calls = true }) {
  const pick = (items) => items[random(items.length)];
  const layout = { pointerBits: pick([16, 32, 64]), bigEndian: random(2) === 0 };
  const bits = layout.pointerBits;
  const inputs = [0, 1, 2, 3].map((k) => t.variable(`in${k}`, 8));
  const sum = t.variable('sum', 32);
  const numbers = [0, 1, 2].map((k) => t.variable(`n${k}`, 32));
  const pointers = [0, 1, 2].map((k) => t.variable(`p${k}`, 32 + bits));
  const properties = ['pointer', 'bounds', 'assertion', 'leak'].map((kind) => ({
    name: kind,
    kind,
    description: kind,
  }));
  const checks = { pointer: 0, bounds: 1 };
  const object = (symbol, size, rest) => ({ symbol, size, align: 8, readOnly: false, rest, content: [] });
  const objects = [
    object('a', 16, 'zero'),
    object('b', 24, 'free'),
    object('c', 700, 'zero'),
    object('table', 32, 'zero'),
    object('f', 0, 'zero'),
    object('g', 0, 'zero'),
  ];

  const leaf = () => pick([pick(numbers), pick(numbers), t.zext(pick(inputs), 32), t.constant(32, random(9))]);
  const number = () => (random(2) ? leaf() : t.binary(pick(['add', 'sub', 'xor', 'and', 'or']), leaf(), leaf()));
  const small = (mask) =>
    t.resize(t.and(random(2) ? number() : t.constant(32, random(32)), t.constant(32, mask)), bits);
  const condition = () => pick([() => t.bit(number(), random(3)), () => t.ult(number(), number())])();
  const base = () => (random(3) ? pick(pointers) : objectPointer(layout, 1 + random(3)));
  const address = () => (random(3) ? advance(base(), small(pick([3, 4, 8, 12, 15]))) : base());
  // Pointers go to a table of their own, so that no result depends on where an object lies.
  const tableSlot = () => advance(objectPointer(layout, 4), small(24));
  const length = () => (random(8) ? small(pick([7, 8, 12])) : t.constant(bits, 590));
  const mix = (value) => ({
    op: 'assign',
    target: sum,
    value: t.add(
      t.xor(t.concat(t.extract(sum, 26, 0), t.extract(sum, 31, 27)), t.resize(value, 32)),
      t.constant(32, 1),
    ),
  });

  const instructions = [
    () => [{ op: 'assign', target: pick(numbers), value: number() }, mix(pick(numbers))],
    () => [{ op: 'havoc', target: pick(numbers) }],
    () => [
      {
        op: 'assign',
        target: pick(pointers),
        value: random(6) ? t.ite(condition(), address(), base()) : plainAddress(small(4)),
      },
    ],
    ...Array(3).fill(() => [
      { op: 'store', address: address(), value: t.resize(number(), pick([8, 16, 32, 64])), pointer: false, checks },
    ]),
    ...Array(3).fill(() => {
      const target = pick([8, 16, 32].map((width) => t.variable(`loaded${width}`, width)));
      return [{ op: 'load', target, address: address(), pointer: false, checks }, mix(target)];
    }),
    () => [{ op: 'store', address: tableSlot(), value: address(), pointer: true, checks }],
    () => [
      { op: 'load', target: pick(pointers), address: tableSlot(), pointer: true, checks },
      mix(offsetOf(pick(pointers))),
    ],
    () => [{ op: 'copy', address: tableSlot(), from: tableSlot(), length: t.constant(bits, 8), checks }],
    () => [{ op: 'copy', address: address(), from: address(), length: length(), checks }],
    () => [{ op: 'fill', address: address(), byte: t.resize(number(), 8), length: length(), checks }],
    () => {
      const size = random(3) ? t.constant(bits, pick(SIZES)) : small(31);
      return [
        {
          op: 'allocate',
          target: pick(pointers),
          size,
          align: 8,
          region: pick(['stack', 'heap']),
          zeroed: random(2) === 0,
        },
      ];
    },
    () =>
      [pick([{ op: 'free', invalid: 0 }, { op: 'enter' }, { op: 'leave' }])].map((step) => ({
        ...step,
        address: pick(pointers),
      })),
    () => [{ op: 'size', target: t.variable('size', bits), address: base() }, mix(t.variable('size', bits))],
    () => [{ op: 'check', property: 2, condition: t.or(condition(), t.or(condition(), condition())) }],
    () => [{ op: 'assume', condition: t.ne(number(), t.constant(32, 77)) }],
    () => {
      if (!calls) return [{ op: 'check', property: 2, condition: t.nonZero(t.extract(sum, 2, 0)) }];
      const callee = random(2)
        ? pick(['f', 'g'])
        : t.ite(condition(), objectPointer(layout, 5), objectPointer(layout, 6));
      return [{ op: 'call', callee, args: [number(), base()], targets: [pick(numbers), pick(pointers)] }];
    },
  ];

  const procedure = (name, parameters) => {
    const count = 2 + random(5);
    const exit = { op: 'return', values: [number(), pick(pointers)] };
    const burn = { op: 'assign', target: FUEL, value: t.sub(FUEL, t.constant(8, 1)) };
    const empty = { condition: t.sle(FUEL, t.zero(8)), target: count + 1 };
    const setUp = [
      ...numbers.map((target) => ({ op: 'assign', target, value: t.zext(pick(inputs), 32) })),
      ...pointers.map((target) => ({ op: 'assign', target, value: objectPointer(layout, 1 + random(3)) })),
      // A counter that is no constant makes the loops into steps.
      ...(calls ? [] : [{ op: 'assign', target: FUEL, value: t.and(inputs[0], FUEL) }]),
    ].filter(({ target }) => !parameters.includes(target));
    const body = Array.from({ length: count }, (_, k) => {
      const target = () => (random(4) ? Math.min(count + 1, k + 2 + random(2)) : 1 + random(count));
      return {
        instructions: [burn, ...Array.from({ length: 1 + random(4) }, () => pick(instructions)()).flat()],
        exit: { op: 'branch', cases: [empty, { condition: condition(), target: target() }], otherwise: target() },
      };
    });
    const first = { instructions: setUp, exit: { op: 'branch', cases: [empty], otherwise: 1 } };
    const last = { instructions: name === 'main' ? [{ op: 'checkLeaks', property: 3 }] : [], exit };
    return [name, { name, parameters, blocks: [first, ...body, last] }];
  };
  const signature = [numbers[0], pointers[0]];
  return {
    layout,
    entry: 'main',
    procedures: new Map([procedure('main', []), procedure('f', signature), procedure('g', signature)]),
    objects,
    registers: [
      ...inputs.map((variable) => ({ variable })),
      { variable: sum, init: t.zero(32) },
      { variable: FUEL, init: t.constant(8, fuel) },
    ],
    properties,
  };
}
