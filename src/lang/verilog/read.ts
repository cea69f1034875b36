// Verilog and SystemVerilog to a word-level System.
//
// slang, which is part of Yosys, parses and elaborates the design (slang/). Its processes are then executed symbolically
// into a netlist (lower/), which is resolved into states and terms once the clocks are known (netlist/).
import { inputError, usageError } from '../../base/diagnostic.ts';
import { suggest } from '../../base/suggest.ts';
import type { System } from '../../model/system.ts';
import { Design } from './lower/design.ts';
import { lowerDesign } from './lower/hierarchy.ts';
import { assemble } from './netlist/assemble.ts';
import { type ElaborateOptions, elaborate, type ReadContext } from './slang/elaborate.ts';
import type { Node } from './slang/tree.ts';

export interface VerilogOptions extends ElaborateOptions {
  /** Without `top`, read every module that nothing instantiates. If there are several, signals start with their top's name. */
  allTops?: boolean;
  /** `NAME` or `NAME:PERIOD`. */
  clocks?: string[];
}

export async function readVerilog(options: VerilogOptions, context: ReadContext): Promise<System> {
  const { deadline, warn } = context;
  const elaborated = await elaborate(options, context);
  const tops = chooseTops(elaborated.root, options);
  checkParameters(tops, options.parameters ?? []);
  try {
    const design = new Design(elaborated, deadline, warn);
    lowerDesign(design, elaborated.root, tops, options.blackBoxes ?? []);
    return assemble(tops.map(({ name }) => name).join('+'), design.netlist, options.clocks ?? [], deadline);
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
    const message = 'an expression or statement of this design is nested too deeply';
    throw inputError(message, { file: options.files[0] }, 'Split it with intermediate signals.');
  }
}

function chooseTops(root: Node, { files, allTops }: VerilogOptions): Node[] {
  const tops = root.members?.filter(({ kind }) => kind === 'Instance') ?? [];
  if (tops.length === 0) {
    const hint = 'Name a file with a module. If its parameters have no defaults, give --top and --param.';
    throw inputError('there is no top module', { file: files[0] }, hint);
  }
  if (tops.length === 1 || allTops) return tops;
  throw usageError(
    `several modules could be the top: ${tops.map(({ name }) => name).join(', ')}`,
    'Choose one with --top.',
  );
}

/** slang passes over an override that names no parameter, and the user would verify another design than they think. */
function checkParameters(tops: Node[], overrides: string[]): void {
  const members = tops.flatMap(({ body }) => body.members ?? []);
  const known = members.filter(({ kind, isLocal }) => kind.endsWith('Parameter') && !isLocal).map(({ name }) => name);
  for (const override of overrides) {
    const [name] = override.split('=');
    if (name.includes('.') || known.includes(name)) continue;
    throw usageError(`--param ${override}: the top has no parameter '${name}'`, suggest(name, known));
  }
}
