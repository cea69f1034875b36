// AIGER 1.9, ASCII and binary.
import type { GateSystem } from '../../model/system/gates.ts';

export function writeAiger(system: GateSystem, form: 'ascii' | 'binary'): Buffer {
  const { inputs, latches, gates, outputs, bad, constraints, justice, fairness } = system;
  const ascii = form === 'ascii';
  const firstGate = inputs.length + latches.length + 1;
  const counts = [inputs, latches, outputs].map(({ length }) => length);
  const extras = [bad, constraints, justice, fairness].map(({ length }) => length);
  while (extras.at(-1) === 0) extras.pop();
  const head = [
    [ascii ? 'aag' : 'aig', firstGate - 1 + gates.length / 2, ...counts, gates.length / 2, ...extras].join(' '),
    ascii ? inputs.map((_, i) => 2 * (i + 1)) : [],
    latches.map(
      ({ next, init }, i) => `${ascii ? `${2 * (inputs.length + i + 1)} ` : ''}${next}${init ? ` ${init}` : ''}`,
    ),
    [outputs, bad, constraints].flat().map(({ literal }) => literal),
    justice.map(({ literals }) => literals.length),
    justice.flatMap(({ literals }) => literals),
    fairness.map(({ literal }) => literal),
  ].flat();
  const sections = { l: latches, o: outputs, b: bad, c: constraints, j: justice, f: fairness };
  const symbols = Object.entries({ i: inputs.map((name) => ({ name })), ...sections }).flatMap(([kind, items]) =>
    items.map(({ name }, i) => `${kind}${i} ${name.replace(/[\s\p{Cc}]/gu, ' ')}`),
  );
  return Buffer.concat([lines(head), (ascii ? asciiGates : packedGates)(gates, firstGate), lines(symbols)]);
}

function lines(items: readonly (string | number)[]): Buffer {
  return Buffer.from(items.map((item) => `${item}\n`).join(''));
}

/** Each gate's own literal, and then its operands, the larger first. */
function* rows(gates: readonly number[], firstGate: number): Generator<[number, number, number]> {
  for (let i = 0; i < gates.length; i += 2) {
    yield [2 * firstGate + i, Math.max(gates[i], gates[i + 1]), Math.min(gates[i], gates[i + 1])];
  }
}

function asciiGates(gates: readonly number[], firstGate: number): Buffer {
  return lines(Array.from(rows(gates, firstGate), (row) => row.join(' ')));
}

function packedGates(gates: readonly number[], firstGate: number): Buffer {
  const bytes: number[] = [];
  for (const [output, left, right] of rows(gates, firstGate)) {
    for (let delta of [output - left, left - right]) {
      for (; delta >= 0x80; delta >>>= 7) bytes.push((delta & 0x7f) | 0x80);
      bytes.push(delta);
    }
  }
  return Buffer.from(bytes);
}
