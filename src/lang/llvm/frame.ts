// The state of lowering one function: what each LLVM value stands for.
//
// A value without effects gets no register. It stays a term over the variables that it reads, so `x = x + 1` is one
// instruction. Such a term is copied to a register only if one of those variables may change before its last use.
import type { SourceVariable } from '../../model/program.ts';
import type { Check } from '../../model/property.ts';
import * as t from '../../term/build.ts';
import type { Term } from '../../term/term.ts';
import { variablesOf } from '../../term/walk.ts';
import { append, type Body } from './body.ts';
import { Builder } from './builder.ts';
import { withoutTemplates } from './describe.ts';
import { type Instruction, terminatorOf, Unsupported, type Value } from './ir.ts';
import type { DataLayout } from './layout.ts';
import type { Lowering, Site } from './lowering.ts';
import { constantLeaves } from './objects.ts';
import type { Draft } from './properties.ts';

export class Frame extends Builder {
  readonly lowering: Lowering;
  readonly layout: DataLayout;
  readonly body: Body;
  /** The name that the user wrote. */
  readonly name: string;
  readonly hidden: boolean;
  /** For library code, the user's call that it serves. */
  readonly site: Site | undefined;
  /** The one being lowered. */
  instruction: Instruction;
  /** The terms of each value, and the block that computes them. */
  readonly values = new Map<string, { terms: Term[]; block: number }>();
  /** For the register of each promoted variable, the values whose terms read it. */
  private readonly readers = new Map<Term, Instruction[]>();
  private readonly variables = new Set<Term>();
  private readonly compute: (frame: Frame, expression: Instruction) => Term[];

  constructor(lowering: Lowering, body: Body, site: Site | undefined, compute: Frame['compute']) {
    super(lowering.linked.symbolOf(body.function));
    this.lowering = lowering;
    this.layout = body.layout;
    this.body = body;
    this.name = withoutTemplates(lowering.linked.nameOf(body.function));
    this.hidden = lowering.linked.isLibrary(body.function);
    this.site = site;
    this.instruction = body.blocks[0].instructions[0];
    this.compute = compute;
  }

  terms(value: Value): Term[] {
    if (value.kind === 'expression') return this.compute(this, value.expression);
    if (value.kind === 'aggregate') return value.elements.flatMap((element) => this.terms(element));
    if (value.kind === 'undefined') return this.anyOfType(value.type);
    if (value.kind !== 'local') return constantLeaves(this.lowering, value);
    const known = this.values.get(value.name);
    if (!known) throw new Unsupported('this depends on code that is not supported');
    return known.terms;
  }

  term(value: Value): Term {
    return this.terms(value)[0];
  }

  anyOfType(type: Value['type']): Term[] {
    return this.layout.leavesOf(type).map((leaf) => this.anyValue(this.layout.widthOf(leaf.type)));
  }

  /** The registers of a parameter, a phi or a promoted variable. */
  registersOf(name: string, type: Value['type']): Term[] {
    const leaves = this.layout.leavesOf(type);
    return leaves.map((leaf, index) =>
      this.register(index ? `${name}#${index}` : name, this.layout.widthOf(leaf.type)),
    );
  }

  variable(name: string, type: Value['type']): Term {
    const [register] = this.registersOf(name, type);
    this.variables.add(register);
    return register;
  }

  define(instruction: Instruction, terms: Term[]): void {
    const { result } = instruction;
    if (result === undefined) return;
    const read = variablesOf(terms).filter((variable) => this.variables.has(variable));
    const escapes = read.length > 0 && this.lastUseOf(instruction) === Infinity;
    this.values.set(result, { terms: escapes ? terms.map((term) => this.hold(term)) : terms, block: this.current });
    if (!escapes) for (const variable of read) append(this.readers, variable, instruction);
  }

  /** Without a value, the variable becomes free. */
  setVariable(target: Term, value: Term | undefined, source: SourceVariable | undefined): void {
    const now = this.body.positionOf(this.instruction);
    for (const reader of this.readers.get(target) ?? []) {
      const known = this.values.get(reader.result as string);
      const needed = this.body.positionOf(reader).block === now.block && this.lastUseOf(reader) > now.index;
      if (known && needed) known.terms = known.terms.map((term) => this.hold(term));
      else this.values.delete(reader.result as string);
    }
    this.readers.delete(target);
    this.emit(value ? { op: 'assign', target, value, source } : { op: 'havoc', target, source });
  }

  /** Adds an instruction to the block that runs once, before all others. */
  atEntry(instruction: Parameters<Builder['emit']>[0]): void {
    this.blocks[0].instructions.push(instruction);
  }

  wants(check: Check): boolean {
    const place = this.hidden ? this.site?.location : this.location;
    return this.body.linked.text.settingAt(check, place) ?? this.lowering.options.checks.has(check);
  }

  /** A property of the present place. In library code it lies at the user's call, and names the function called. */
  property(draft: Draft, subject?: string, owner?: unknown): number {
    const { site, lowering } = this;
    const within = site ? site.callee : subject;
    const description = within === undefined ? draft.description : `${draft.description} in ${within}`;
    if (site) return lowering.properties.add({ ...draft, description }, site.caller, site.location, site);
    return lowering.properties.add({ ...draft, description }, this.name, this.location, owner);
  }

  /** Refuses the input if a run gets here. */
  refuse(description: string, hint: string): void {
    const property = this.property({ kind: 'unsupported', description, hint });
    this.emit({ op: 'check', property, condition: t.FALSE });
    this.halt();
  }

  /** The index of the last instruction that uses the value, or Infinity if that is in another block. */
  private lastUseOf(instruction: Instruction): number {
    const { block } = this.body.positionOf(instruction);
    let last = -1;
    for (const user of this.body.usersOf(instruction.result)) {
      const fromHere =
        user.op === 'phi' && user.labels.every((label, i) => !usesAt(user, i, instruction) || label === block.label);
      const position = this.body.positionOf(fromHere ? terminatorOf(block) : user);
      last = Math.max(last, position.block === block && (fromHere || user.op !== 'phi') ? position.index : Infinity);
    }
    return last;
  }
}

function usesAt({ args }: Instruction, index: number, definition: Instruction): boolean {
  const arg = args[index];
  return arg.kind === 'local' && arg.name === definition.result;
}
