// The body of a function, with the facts about it that lowering needs.
import type { SourceVariable } from '../../model/program.ts';
import type { DebugInfo } from './debug.ts';
import { fuseGuards } from './guards.ts';
import {
  type BasicBlock,
  calleeName,
  type Instruction,
  type IrFunction,
  type Type,
  terminatorOf,
  type Value,
} from './ir.ts';
import type { DataLayout } from './layout.ts';
import type { Linked } from './link.ts';

export interface Position {
  block: BasicBlock;
  index: number;
}

export class Body {
  readonly function: IrFunction;
  readonly linked: Linked;
  readonly debug: DebugInfo;
  readonly layout: DataLayout;
  /** In source order. */
  readonly blocks: BasicBlock[];
  /** The reachable blocks, each after those that dominate it. */
  readonly order: BasicBlock[] = [];
  /** The headers of loops, in the order in which the loops end. */
  readonly loops: BasicBlock[];
  readonly positions = new Map<Instruction, Position>();
  /** The source variable at each address. */
  readonly variables = new Map<string, SourceVariable>();
  /** The `alloca`s that can be registers: scalars that are only loaded and stored whole. */
  readonly promoted = new Set<string>();
  private readonly labels = new Map<string, BasicBlock>();
  private readonly definitions = new Map<string, Instruction>();
  private readonly users = new Map<string, Instruction[]>();
  private readonly entries = new Map<BasicBlock, BasicBlock[]>();

  constructor(definition: IrFunction, linked: Linked) {
    this.function = definition;
    this.linked = linked;
    this.debug = linked.debugOf(definition.module);
    this.layout = linked.layout;
    this.blocks = fuseGuards(definition.body?.() ?? []);
    for (const block of this.blocks) this.labels.set(block.label, block);
    this.loops = this.search();
    for (const block of this.order) this.index(block);
    for (const instruction of this.blocks[0].instructions) {
      if (this.canPromote(instruction)) this.promoted.add(instruction.result as string);
    }
  }

  successorsOf(block: BasicBlock): BasicBlock[] {
    return terminatorOf(block).labels.map((label) => this.labels.get(label) as BasicBlock);
  }

  predecessorsOf(block: BasicBlock): BasicBlock[] {
    return this.entries.get(block) ?? [];
  }

  /** The instruction or constant expression that computes a value. */
  definitionOf(value: Value): Instruction | undefined {
    if (value.kind === 'expression') return value.expression;
    return value.kind === 'local' ? this.definitions.get(value.name) : undefined;
  }

  usersOf(name: string | undefined): Instruction[] {
    return this.users.get(name ?? '') ?? [];
  }

  positionOf(instruction: Instruction): Position {
    return this.positions.get(instruction) as Position;
  }

  /** The name of the promoted variable at this address. */
  registerAt(address: Value): string | undefined {
    return address.kind === 'local' && this.promoted.has(address.name) ? address.name : undefined;
  }

  /** Whether a promoted variable may be read after `start`, before it is written or declared again. */
  isLiveAfter(name: string, start: Instruction): boolean {
    const events = this.usersOf(name).filter((user) => user.op !== 'call');
    const firstIn = ({ block, index }: Position): Instruction | undefined =>
      events.find((event) => this.positionOf(event).block === block && this.positionOf(event).index > index);
    const seen = new Set<BasicBlock>();
    const stack = [this.positionOf(start)];
    for (let position = stack.pop(); position; position = stack.pop()) {
      const event = firstIn(position);
      if (event?.op === 'load') return true;
      for (const block of event ? [] : this.successorsOf(position.block)) {
        if (!seen.has(block)) stack.push({ block, index: -1 });
        seen.add(block);
      }
    }
    return false;
  }

  /** Fills in `order` by a depth-first search, and returns the targets of its back edges. */
  private search(): BasicBlock[] {
    const places = new Map(this.blocks.map((block, place) => [block, place]));
    const ends = new Map<BasicBlock, number>();
    const open = new Map([[this.blocks[0], true]]);
    const stack = [{ block: this.blocks[0], rest: this.successorsOf(this.blocks[0]) }];
    while (stack.length > 0) {
      const { block, rest } = stack[stack.length - 1];
      const next = rest.pop();
      if (!next) {
        open.set(block, false);
        this.order.push(block);
        stack.pop();
      } else if (open.get(next)) ends.set(next, Math.max(ends.get(next) ?? 0, places.get(block) ?? 0));
      else if (!open.has(next)) {
        open.set(next, true);
        stack.push({ block: next, rest: this.successorsOf(next) });
      }
    }
    this.order.reverse();
    return [...ends].sort((a, b) => a[1] - b[1]).map(([header]) => header);
  }

  private index(block: BasicBlock): void {
    for (const next of this.successorsOf(block)) append(this.entries, next, block);
    block.instructions.forEach((instruction, index) => {
      this.positions.set(instruction, { block, index });
      if (instruction.result) this.definitions.set(instruction.result, instruction);
      for (const arg of instruction.args) if (arg.kind === 'local') append(this.users, arg.name, instruction);
      const [address] = instruction.args;
      const variable = instruction.op === 'declare' && this.debug.variableOf(instruction.variable);
      if (variable && address.kind === 'local') this.variables.set(address.name, variable);
    });
  }

  private canPromote({ op, args, element, result }: Instruction): boolean {
    if (op !== 'alloca' || args.length > 0 || !element || !result) return false;
    if (element.kind !== 'integer' && element.kind !== 'float' && element.kind !== 'pointer') return false;
    return this.usersOf(result).every((user) => {
      if (user.op === 'load') return sameBits(user.type, element);
      if (user.op !== 'store') return user.op === 'declare' || calleeName(user).startsWith('llvm.lifetime.');
      const [value] = user.args;
      return sameBits(value.type, element) && !(value.kind === 'local' && value.name === result);
    });
  }
}

/** A float is its encoding, so reading one as an integer of its width changes nothing. */
function sameBits(a: Type, b: Type): boolean {
  return 'bits' in a && 'bits' in b ? a.bits === b.bits : a.kind === 'pointer' && b.kind === 'pointer';
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
