// Turns each sanitizer trap into a `guard` instruction in straight-line code. Clang branches to a trap that ends the
// run; a guard only states the condition, so the run goes on with the wrapped result whether or not it is checked.
import { type BasicBlock, calleeName, type Instruction, integerValue, terminatorOf, VOID } from './ir.ts';

export function fuseGuards(blocks: BasicBlock[]): BasicBlock[] {
  const byLabel = new Map(blocks.map((block) => [block.label, block]));
  const absorbedBy = new Map<string, string>();
  for (const block of blocks) {
    if (absorbedBy.has(block.label)) continue;
    for (let exit = terminatorOf(block); exit.sanitizer && exit.labels.length === 2; exit = terminatorOf(block)) {
      const [taken, other] = exit.labels.map((label) => byLabel.get(label) as BasicBlock);
      const straight = asGuard(exit, taken, other) ?? asSelect(exit, taken, other);
      if (!straight) break;
      block.instructions.pop();
      for (const instruction of straight) block.instructions.push(instruction);
      for (const label of exit.labels) absorbedBy.set(label, block.label);
    }
  }
  const kept = blocks.filter((block) => !absorbedBy.has(block.label));
  for (const phi of kept.flatMap((block) => block.instructions.filter(({ op }) => op === 'phi'))) {
    phi.labels = phi.labels.map((label) => absorbedBy.get(label) ?? label);
  }
  return kept;
}

function asGuard(branch: Instruction, next: BasicBlock, trap: BasicBlock): Instruction[] | undefined {
  const [call] = trap.instructions;
  if (calleeName(call) !== 'llvm.ubsantrap') return undefined;
  const code = Number(integerValue(call.args[1]));
  return [{ ...branch, op: 'guard', type: VOID, labels: [], trap: { code, debug: call.debug } }, ...next.instructions];
}

/** The test of a left shift looks at the bits shifted out only if the count is valid. That is harmless either way. */
function asSelect(branch: Instruction, side: BasicBlock, join: BasicBlock): Instruction[] | undefined {
  const [phi, ...rest] = join.instructions;
  const pure = side.instructions.slice(0, -1);
  if (phi.op !== 'phi' || phi.args.length !== 2 || !pure.every(({ sanitizer }) => sanitizer)) return undefined;
  const position = phi.labels.indexOf(side.label);
  const args = [branch.args[0], phi.args[position], phi.args[1 - position]];
  return [...pure, { ...phi, op: 'select', args, labels: [] }, ...rest];
}
