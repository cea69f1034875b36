// The names that flags and waveforms use. An input goes by either of its names; all else lies below its side's name.
import type { Typed } from '../../lang/expr/scope.ts';
import { type SignalScope, signalScope } from '../../lang/expr/signals.ts';
import type { Signal, System } from '../../model/system.ts';
import type { Format } from '../../term/float/format.ts';
import type { Setup } from './bench.ts';
import { leavesOf, nodesOf, type Port } from './port.ts';

export function signalsOf({ sides, pairing }: Setup): Signal[] {
  const followers = new Set(
    pairing.inputs.flatMap(({ ends }) => (ends[0].value.op === 'const' ? [] : leavesOf(ends[1]))),
  );
  const signals = new Map<string, Signal>();
  const add = ({ name, value, signed, range }: Port, role: Signal['role'], prefix: string = ''): void => {
    if (!signals.has(prefix + name)) signals.set(prefix + name, { name: prefix + name, value, signed, range, role });
  };
  for (const { name, inputs, outputs, system } of sides) {
    const shown = inputs.filter(({ optional }) => !optional).flatMap(leavesOf);
    for (const port of shown) if (!followers.has(port)) add(port, 'input');
    for (const port of outputs.filter(({ optional }) => !optional).flatMap(leavesOf)) add(port, 'output', `${name}.`);
    for (const signal of system.signals) {
      const inner = {
        ...signal,
        name: `${name}.${signal.name}`,
        role: signal.role === 'input' ? 'wire' : signal.role,
      } as const;
      if (!signals.has(inner.name)) signals.set(inner.name, inner);
    }
  }
  return [...signals.values()];
}

/** The ports that are floats, by their own type or by their partner's. */
export function formatsOf({ sides, pairing }: Setup): Map<Port, Format> {
  const formats = new Map<Port, Format>();
  const alone = sides.flatMap(({ inputs, outputs }) => nodesOf([...inputs, ...outputs])).map((port) => [port]);
  for (const ports of [...alone, ...[...pairing.inputs, ...pairing.outputs].flatMap(({ pieces }) => pieces)]) {
    const float = ports.find(({ format }) => format);
    for (const port of ports) {
      if (float?.format && port.value.width === float.value.width) formats.set(port, port.format ?? float.format);
    }
  }
  return formats;
}

/** Expressions add to `system` the registers that they need. */
export function scopeOf(system: System, setup: Setup): SignalScope {
  const { sides } = setup;
  const inner = signalScope(system);
  const formats = formatsOf(setup);
  const ports = new Map<string, Port>();
  // Later entries win: inputs over outputs, and the first side over the second.
  for (const direction of ['outputs', 'inputs'] as const) {
    for (const side of [...sides].reverse()) {
      for (const port of nodesOf(side[direction])) ports.set(port.name, port).set(`${side.name}.${port.name}`, port);
    }
  }
  return {
    ...inner,
    names: () => [...ports.keys(), ...inner.names()],
    resolve: (path) => {
      const port = ports.get(path);
      if (!port) return inner.resolve(path) ?? sides.map(({ name }) => inner.resolve(`${name}.${path}`)).find(Boolean);
      return typedPort(port, formats.get(port));
    },
  };
}

export function typedPort({ value, signed, range }: Port, format: Format | undefined): Typed {
  return { term: value, signed, range, type: format && { ...format, kind: 'float', name: 'float', bits: value.width } };
}
