// `--replay` for `equiv`: each side runs by itself on the inputs of the counterexample, and must give the outputs that
// bitproof found for it. Those differ, so the sides do.

import type { Signature } from '../../../lang/llvm/signature.ts';
import type { Bundle } from '../../../model/result.ts';
import type { SourceType } from '../../../model/source-type.ts';
import { cyclesOf } from '../../../model/system/simulate.ts';
import type { SystemWitness } from '../../../model/system.ts';
import { RESULT } from '../../equiv/call.ts';
import type { Miter } from '../../equiv/miter.ts';
import { leavesOf, type Port } from '../../equiv/port.ts';
import type { Instance } from '../../equiv/side.ts';
import type { Run } from '../../ledger.ts';
import type { Moment } from './bench.ts';
import { compilation, variableOf } from './compile.ts';
import { describeFailure } from './index.ts';
import { bundleOf, noStep, type Step } from './kit.ts';
import { failureText } from './native.ts';
import { stringLiteral } from './quote.ts';
import { hexOf } from './record.ts';
import { simulation } from './simulate.ts';

const rootOf = (name: string): string => name.replace(/[.[].*/s, '');

export function replayOfSides({ system, bench, links }: Miter, { property, witness, trace }: Run): Bundle {
  const failure = describeFailure(system.goals[property].property, trace);
  const cycles = [...cyclesOf(system, witness as SystemWitness)];
  const link = links.get(property);
  const steps = bench.sides.flatMap((side, index): Step[] => {
    const { origin } = side;
    const moments = cycles
      .map(({ value }, cycle): Moment => ({ cycle, value: (term) => value(bench.wired(term)) }))
      .filter(({ value }) => value(bench.running[index]));
    const isOwn = system.goals[property].property.name.startsWith(`${side.name}.`);
    if (!origin || moments.length === 0 || (!link && !isOwn && origin.signature)) return [];
    const outputs = link
      ? link.pieces.map((ends) => rootOf(ends[index].name))
      : side.outputs.map(({ name }) => rootOf(name));
    const stem = index === 0 ? 'first' : 'second';
    const conclusion = link ? `${side.name} gives its values in: ${failure}` : failure;
    if (!origin.signature) {
      const watched = side.system.signals.filter(
        ({ name, role }) => role === 'output' && outputs.includes(rootOf(name)),
      );
      return [
        simulation({ system: side.system, moments, watched, conclusion, nameOf: side.original }, origin.sources, stem),
      ];
    }
    const compared = link ? side.outputs.flatMap(leavesOf).filter(({ name }) => outputs.includes(rootOf(name))) : [];
    const lines = calls(side, origin.signature, moments, compared).concat(
      link ? `bitproof_reproduced(${stringLiteral(conclusion)});` : [],
      'return 0;',
    );
    const main = { lines, file: origin.signature.location?.file };
    const build = {
      title: `${side.label}, under the sanitizers`,
      values: failureText(failure),
      edits: new Map(),
      main,
      remarks: [],
    };
    return [compilation(build, origin.sources, stem)];
  });
  return bundleOf(failure, steps.length > 0 ? steps : [noStep('neither side can be run')]);
}

/** A port of a function is named as C would reach it, from a variable that has the name of its parameter. */
function calls(
  side: Instance,
  { name, parameters, returns }: Signature,
  moments: Moment[],
  compared: Port[],
): string[] {
  const leaves = [...side.inputs, ...side.outputs].flatMap(leavesOf);
  const own = new Set([RESULT, ...parameters.map((parameter) => parameter.name)]);
  const place = (port: string): string => (own.has(rootOf(port)) ? `bitproof_${port}` : port);
  const variables = parameters.map(({ name: parameter, type, length }) => {
    if (type.kind !== 'pointer' || !type.target) return { parameter, type, argument: place(parameter) };
    const indices = leaves.flatMap((leaf) =>
      leaf.name.startsWith(`${parameter}[`) ? Number.parseInt(leaf.name.slice(parameter.length + 1), 10) : [],
    );
    const count =
      length ?? (type.target.kind === 'array' ? 0 : indices.reduce((most, index) => Math.max(most, index + 1), 0));
    const array: SourceType = { kind: 'array', name: '', bits: 0, element: type.target, length: count };
    const isPassedItself = count > 0 || type.name.endsWith('&');
    return {
      parameter,
      type: count > 0 ? array : type.target,
      argument: `${isPassedItself ? '' : '&'}${place(parameter)}`,
    };
  });
  const call = `${returns ? `${place(RESULT)} = ` : ''}${name}(${variables.map(({ argument }) => argument).join(', ')});`;
  const isNumber = ({ format, value }: Port): boolean => !format && value.width <= 64;
  const set = (port: Port, bits: bigint): string =>
    isNumber(port)
      ? `${place(port.name)} = 0x${bits.toString(16)};`
      : `bitproof_set(&${place(port.name)}, sizeof ${place(port.name)}, "${hexOf(bits, Math.ceil(port.value.width / 8))}");`;
  const expect = (port: Port, bits: bigint): string => {
    const size = Math.ceil(port.value.width / 8);
    const check = (object: string): string =>
      `bitproof_expect(${stringLiteral(port.name)}, &${object}, ${size}, "${hexOf(bits, size)}");`;
    const ones = ((1n << BigInt(port.value.width)) - 1n).toString(16);
    return isNumber(port)
      ? `{ unsigned long long bits = ${place(port.name)} & 0x${ones}ull; ${check('bits')} }`
      : check(place(port.name));
  };
  return [
    ...variables.map(({ parameter, type }) => `static ${variableOf(type, place(parameter))};`),
    ...(returns ? [`static ${variableOf(returns, place(RESULT))};`] : []),
    ...moments.flatMap(({ cycle, value }) => [
      `/* cycle ${cycle} */`,
      ...side.inputs.flatMap(leavesOf).map((port) => set(port, value(port.value) as bigint)),
      call,
      ...compared.map((port) => expect(port, value(port.value) as bigint)),
    ]),
  ];
}
