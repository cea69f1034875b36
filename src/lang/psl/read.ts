// The properties of a .psl file, over the signals of a design.
import { inputError } from '../../base/diagnostic.ts';
import { readText } from '../../base/source.ts';
import type { System } from '../../model/system.ts';
import { addDirective, type Directive } from '../../temporal/directive.ts';
import { eventually, not } from '../../temporal/operators.ts';
import type { Formula } from '../../temporal/syntax.ts';
import * as t from '../../term/build.ts';
import { lowerCondition } from '../expr/lower.ts';
import { extensible, type SignalScope, signalScope } from '../expr/signals.ts';
import { errorAt, locationOf, textOf } from '../expr/syntax.ts';
import { type Context, lowerFormula } from './lower.ts';
import { parseUnits, type Statement, type Unit } from './unit.ts';

export function withPsl(design: System, file: string, text: string = readText(file)): System {
  const units = parseUnits({ text, origin: { file } });
  if (units.every(({ statements }) => statements.length === 0)) {
    throw inputError('this file has no properties', { file }, "Write one, such as 'assert always (req -> next ack);'.");
  }
  const system = extensible(design);
  const taken = new Set([
    ...system.goals.map(({ property }) => property.name),
    ...system.constraints.map(({ name }) => name),
  ]);
  for (const unit of units) {
    const instance = instanceOf(unit, system);
    const scope = scopeOf(unit, instance, system);
    for (const statement of unit.statements) {
      const name = nameOf(statement, `${system.name}.${instance}`, taken);
      addDirective(system, directiveOf(statement, name, scope));
    }
  }
  return system;
}

/** What the names of a unit start with: nothing for the top, else the path of an instance and a dot. */
function instanceOf({ binding }: Unit, { name: top, signals }: System): string {
  if (!binding || binding.path === top) return '';
  const path = `${binding.path}.`;
  const instance = [path, path.startsWith(`${top}.`) ? path.slice(top.length + 1) : path].find((prefix) =>
    signals.some(({ name }) => name.startsWith(prefix)),
  );
  if (instance) return instance;
  const hint = `Bind the unit to '${top}', or to the path of an instance, such as '${top}.core'.`;
  throw errorAt(binding, `'${binding.path}' is neither the top module nor an instance in it`, hint);
}

function scopeOf({ clock }: Unit, instance: string, system: System): SignalScope {
  const inside = (scope: SignalScope): SignalScope => ({
    ...scope,
    resolve: (path) =>
      scope.resolve(instance + path) ?? (path.startsWith(`${system.name}.`) ? scope.resolve(path) : undefined),
    names: () =>
      [...scope.names()].filter((name) => name.startsWith(instance)).map((name) => name.slice(instance.length)),
  });
  const steps = inside(signalScope(system));
  if (!clock) return steps;
  const level = lowerCondition(clock.signal, steps);
  if (!system.clock) return inside(signalScope(system, clock.edge === 'posedge' ? level : t.not(level)));
  const name = instance + textOf(clock.signal);
  const isClock = name === system.clock.name || system.signals.some((s) => s.name === name && s.role === 'clock');
  if (isClock && clock.edge === system.clock.edge) return steps;
  const hint = `Write 'default clock = (${system.clock.edge} ${system.clock.name});', or leave the line out.`;
  throw errorAt(clock.signal, 'this is not the clock edge of the design', hint);
}

function nameOf({ kind, label, written }: Statement, prefix: string, taken: Set<string>): string {
  let count = 1;
  while (taken.has(`${prefix}${kind}.${count}`)) count++;
  const name = prefix + (label ?? `${kind}.${count}`);
  if (taken.has(name))
    throw errorAt(written, `there are two properties named '${name}'`, 'Give this one another label.');
  taken.add(name);
  return name;
}

function directiveOf({ kind, expr, written }: Statement, name: string, scope: SignalScope): Directive {
  const found: Context['found'] = { operands: [], history: 0 };
  const context = { scope, offset: 0, found };
  // An `always` at the top starts an attempt in every cycle, which is what a directive does anyway.
  const top = kind !== 'cover' && expr.kind === 'call' && /^(always|never)$/.test(expr.name) ? expr : undefined;
  const never = top?.name === 'never';
  const body = lowerFormula(top ? top.args[0] : expr, context, never || kind === 'cover');
  const formula: Formula = kind === 'fairness' ? eventually(body) : never ? not(body) : body;
  const once = !top && (kind === 'assert' || kind === 'assume');
  const noun = { assert: 'assertion', assume: 'assumption', cover: 'cover', fairness: 'fairness' }[kind];
  return {
    kind: kind === 'fairness' ? 'assume' : kind,
    property: { name, description: `${noun} ${shortened(textOf(written))}`, location: locationOf(written) },
    formula: { op: 'clocked', tick: scope.tick, formula },
    ticks: [scope.tick],
    once,
    enabled: once ? t.TRUE : scope.after(found.history),
    operands: found.operands,
  };
}

const shortened = (text: string): string => (text.length > 100 ? `${text.slice(0, 97)}...` : text);
