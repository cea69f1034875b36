// The procedure of a function that has no body, or that is a black box.
import type { Location } from '../../base/location.ts';
import type { Procedure } from '../../model/program.ts';
import * as t from '../../term/build.ts';
import { Body } from './body.ts';
import { Builder } from './builder.ts';
import { isConvention } from './conventions.ts';
import { inexactFunctionHint } from './float.ts';
import { lowerProcedure } from './function.ts';
import { type Instruction, type IrFunction, POINTER, type Type, type Value, VOID } from './ir.ts';
import { isLibraryCall } from './library.ts';
import { plainName } from './link.ts';
import type { Lowering } from './lowering.ts';

export function stubOf(lowering: Lowering, target: IrFunction, location: Location | undefined): Procedure {
  const { linked, layout } = lowering;
  const name = linked.nameOf(target);
  if (isConvention(plainName(target.name), false) || isLibraryCall(target.name)) return forwarder(lowering, target);
  const builder = new Builder(linked.symbolOf(target));
  const widthsOf = (type: Type): number[] => layout.leavesOf(type).map((leaf) => layout.widthOf(leaf.type));
  const parameters = target.parameters.flatMap(({ type }) => widthsOf(type)).map((width) => builder.temporary(width));
  if (lowering.isBlackBox(target)) lowering.blackBoxes.add(name);
  else {
    const hint =
      inexactFunctionHint(name) ??
      `Add the file that defines it, or pass --black-box ${name} to let it return any value.`;
    const property = lowering.properties.add(
      { kind: 'unsupported', description: `'${name}' has no body`, hint },
      name,
      location,
    );
    builder.emit({ op: 'check', property, condition: t.FALSE });
  }
  builder.end({ op: 'return', values: widthsOf(target.returns).map((width) => builder.anyValue(width)) });
  return { name, parameters, blocks: builder.blocks, hidden: true };
}

/** What bitproof lowers in place, such as `free`, still needs a procedure when it is called through a pointer. */
function forwarder(lowering: Lowering, target: IrFunction): Procedure {
  const { returns, parameters } = target;
  const args: Value[] = [{ kind: 'global', type: POINTER, global: target }, ...parameters];
  const results: Value[] = returns.kind === 'void' ? [] : [{ kind: 'local', type: returns, name: 'result' }];
  const instructions: Instruction[] = [
    { op: 'call', result: 'result', type: returns, args, labels: [] },
    { op: 'ret', type: VOID, args: results, labels: [] },
  ];
  const body = new Body({ ...target, body: () => [{ label: 'entry', instructions }] }, lowering.linked);
  return { ...lowerProcedure(lowering, body, undefined), hidden: true };
}
