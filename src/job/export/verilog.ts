// `export --to verilog`: a C function as a module.
import { usageError } from '../../base/diagnostic.ts';
import { writeModule } from '../../lang/verilog/write/module.ts';
import { readFunction } from '../equiv/load.ts';
import { checksOf } from '../load/c.ts';
import type { Sources } from '../load/loaded.ts';
import { circuitOf } from './circuit.ts';
import { checkSubset } from './subset.ts';

const FOR_OTHER_FORMATS = ['assume', 'assert', 'cover', 'reset', 'init', 'bound', 'unwind', 'properties'] as const;

export async function exportFunction(sources: Sources): Promise<string> {
  const { files, options, session } = sources;
  if ([...files.keys()].some((language) => language !== 'c' && language !== 'c++'))
    throw usageError('--to verilog is for a function in C or C++', 'Name only its source files.');
  const stray = FOR_OTHER_FORMATS.find((option) => options[option] !== undefined);
  if (stray) {
    const flag = stray === 'properties' ? 'property' : stray;
    throw usageError(`--${flag} has no meaning with --to verilog`, 'Give it to `bitproof check`, with the module.');
  }
  const { compiled, lowered, isExported } = await readFunction(sources, (name) => `--function ${name}`);
  const called = checkSubset(compiled, lowered.program, lowered.procedure);
  const hasLoops = called.some(({ hidden, blocks }) => !hidden && blocks.some(({ loop }) => loop !== undefined));
  const checks = checksOf(options.checks);
  const checksAccesses = checks.includes('bounds') && checks.includes('pointer');
  return writeModule(circuitOf({ lowered, hasLoops, checksAccesses, isExported }, session));
}
