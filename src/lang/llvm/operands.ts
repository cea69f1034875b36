// Finds what a checked condition reads, so that a trace can show those values where the check fails.
import type { Body } from './body.ts';
import { describeResult, type Expression, isBitField } from './describe.ts';
import { type BasicBlock, calleeName, type Instruction, terminatorOf, type Value } from './ir.ts';

export interface Reading extends Expression {
  instruction: Instruction;
}

const MOST = 12;
const comparisons = /^[if]cmp$|^llvm\.experimental\.constrained\.fcmp/;

/** The variables, fields and calls behind `roots`, and each side of a comparison that is more than one of those. */
export function readingsOf(body: Body, roots: Value[]): Reading[] {
  const readings = new Map<string, Reading>();
  const seen = new Set<Instruction>();
  const stack = roots.map((value) => ({ value, compared: false })).reverse();
  for (let item = stack.pop(); item && readings.size < MOST; item = stack.pop()) {
    const instruction = item.value.kind === 'local' ? body.definitionOf(item.value) : undefined;
    if (!instruction || seen.has(instruction)) continue;
    seen.add(instruction);
    const callee = calleeName(instruction);
    const read = instruction.op === 'load' || isBitField(instruction) || (callee !== '' && !callee.startsWith('llvm.'));
    const expression = read || item.compared ? describeResult(body, instruction) : undefined;
    if (expression && (read || expression.compound) && isScalar(instruction) && !readings.has(expression.text)) {
      readings.set(expression.text, { ...expression, instruction });
    }
    const compared = comparisons.test(callee || instruction.op) && !instruction.sanitizer;
    for (const value of inputsOf(body, instruction).toReversed()) stack.push({ value, compared });
  }
  return [...readings.values()];
}

/** The conditions of the branches that lead to a block, back through the parts of an `&&`, `||` or `?:`. */
export function conditionsBefore(body: Body, block: BasicBlock): Value[] {
  const deciding = new Set(body.predecessorsOf(block));
  for (const each of deciding) {
    if (/^(land|lor|cond)\./.test(each.label)) for (const earlier of body.predecessorsOf(each)) deciding.add(earlier);
  }
  return body.blocks.flatMap((each) => (deciding.has(each) ? terminatorOf(each).args.slice(0, 1) : []));
}

function isScalar({ type }: Instruction): boolean {
  return type.kind === 'integer' || type.kind === 'float' || type.kind === 'pointer';
}

function inputsOf(body: Body, instruction: Instruction): Value[] {
  if (instruction.op === 'phi')
    return [...conditionsBefore(body, body.positionOf(instruction).block), ...instruction.args];
  if (instruction.op === 'load' || isBitField(instruction)) return indicesOf(body, instruction);
  return instruction.args;
}

/** The subscripts in the address of a read. */
function indicesOf(body: Body, read: Instruction): Value[] {
  const indices: Value[] = [];
  let step: Instruction | undefined = read;
  while (step && step.op !== 'load') step = body.definitionOf(step.args[0]);
  for (step &&= body.definitionOf(step.args[0]); step?.op === 'getelementptr'; step = body.definitionOf(step.args[0])) {
    indices.unshift(...step.args.slice(1));
  }
  return indices;
}
