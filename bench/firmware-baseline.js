// The baseline of firmware.js: the UART's whole netlist, unrolled into one formula without folding or slicing. Every
// register and input has a variable of its own in every cycle, and equations tie them together. The solver is the same.
// The baseline is spared the firmware: it gets the bus cycles of one concrete run, with the bytes left free.
import { load } from '../src/job/load/index.ts';
import { openSession } from '../src/job/session.ts';
import { Interpreter } from '../src/model/program/interpret.ts';
import { loadSolver } from '../src/solver/load.ts';
import * as t from '../src/term/build.ts';
import { substitution } from '../src/term/walk.ts';

const DATA_REGISTER = 0x40000000n;
const DRIVEN = ['rst_n', 'psel', 'penable', 'pwrite', 'paddr', 'pwdata'];

const [mmio, ...defines] = process.argv.slice(2);
const options = { mmio: [mmio], defines };
const session = openSession(options, {});
const { program } = await load(['harness.c', 'driver.c', 'uart.sv', 'serial.sv'], options, session);
const { system } = program.hardware;
const signal = (name) => system.signals.find((each) => each.name === name).value;

/** What the firmware drives in each cycle, and what it must read. */
function busCycles() {
  const run = new Interpreter(program);
  const [cycles, unread] = [[], []];
  run.observer = {
    cycleEnds: () => {
      const constantAt = (port) => t.constant(port.width, run.hardware.now().value(port));
      cycles.push({ drives: new Map(DRIVEN.map(signal).map((port) => [port, constantAt(port)])) });
    },
    happened: ({ address, writes }, register) => {
      const isData = run.number(address) === DATA_REGISTER && !run.hardware.now().value(signal('dlab'));
      if (!writes) cycles.at(-1).expected = isData ? unread.shift() : t.constant(8, run.number(register));
      else if (isData) {
        unread.push(t.fresh('sent', 8));
        cycles.at(-1).drives.set(signal('pwdata'), unread.at(-1));
      }
    },
  };
  while (!run.outcome) run.step();
  return cycles;
}

const wordsOf = (term) =>
  term.indexWidth === 0
    ? [term]
    : Array.from({ length: 2 ** term.indexWidth }, (_, k) => t.select(term, t.constant(term.indexWidth, k)));

/** A memory gets a variable for each word. */
function copyOf({ name, width, indexWidth }) {
  if (indexWidth === 0) return t.fresh(name, width);
  let memory = t.fill(indexWidth, t.zero(width));
  for (let k = 0; k < 2 ** indexWidth; k++) memory = t.store(memory, t.constant(indexWidth, k), t.fresh(name, width));
  return memory;
}

const solver = (await loadSolver(session.deadline))();
const equate = (a, b) => {
  const others = wordsOf(b);
  for (const [k, word] of wordsOf(a).entries()) solver.assert(t.eq(word, others[k]));
};
const variables = [...system.inputs, ...system.states.map(({ variable }) => variable)];
const failures = [];
let before;
for (const { drives, expected } of busCycles()) {
  const copies = new Map(variables.map((variable) => [variable, copyOf(variable)]));
  const now = substitution((variable) => copies.get(variable));
  for (const { variable, init, next } of system.states) {
    if (before) equate(now(variable), before(next));
    else if (init) equate(now(variable), now(init));
  }
  for (const [port, value] of drives) equate(now(port), value);
  if (expected) failures.push(t.ne(now(signal('prdata')), expected));
  for (const { bad, property } of system.goals) if (property.kind === 'assertion') failures.push(now(bad));
  before = now;
}
console.log(solver.check([t.any(failures)]));
