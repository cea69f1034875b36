// From the two arguments of `equiv` to two sides.
import { existsSync } from 'node:fs';
import { inputError, usageError } from '../../base/diagnostic.ts';
import type { Compiled } from '../../lang/c/read.ts';
import { withInit } from '../../model/system/transform.ts';
import { gather } from '../load/index.ts';
import type { Sources } from '../load/loaded.ts';
import type { Session } from '../session.ts';
import { designSide } from './design.ts';
import type { Callable } from './function.ts';
import type { EquivOptions } from './options.ts';
import { referenceSide } from './reference.ts';
import { both, type Pair, type Side } from './side.ts';

const REFERENCE = 'ieee:';

/** A side that has been read, and is finished once it may look at the other. Those of lower rank finish first. */
interface Pending {
  rank: number;
  finish(other: Side | undefined): Side | Promise<Side>;
}

export function parseSide(argument: string): { files: string[]; name?: string } {
  const [, list = argument, name] = existsSync(argument) ? [] : (/^(.*?[^:]):([A-Za-z_][\w$:]*)$/.exec(argument) ?? []);
  return { files: existsSync(list) ? [list] : list.split(',').filter(Boolean), name };
}

export async function loadSides(args: Pair<string>, options: EquivOptions, session: Session): Promise<Pair<Side>> {
  const references = args.filter((argument) => argument.startsWith(REFERENCE)).length;
  if (references === 2) throw usageError('both sides are references', 'Name a function or a design as one of them.');
  if (references === 0 && (options.rounding || options.tininess)) {
    throw usageError('--rounding and --tininess are for a side such as ieee:add', 'In C, call fesetround.');
  }
  const pending = await Promise.all(both(args, (argument) => read(argument, options, session)));
  const first = pending[0].rank <= pending[1].rank ? 0 : 1;
  const one = await pending[first].finish(undefined);
  const other = await pending[1 - first].finish(one);
  return first === 0 ? [one, other] : [other, one];
}

async function read(argument: string, options: EquivOptions, session: Session): Promise<Pending> {
  if (argument.startsWith(REFERENCE)) {
    return { rank: 2, finish: (other) => referenceSide(argument.slice(REFERENCE.length), other, options) };
  }
  const { files, name } = parseSide(argument);
  const lists = files.filter((file) => /\.f$/i.test(file));
  const own = { ...options, top: name ?? options.top, function: name ?? options.function, fileLists: lists };
  const sources = await gather(
    files.filter((file) => !lists.includes(file)),
    own,
    session,
  );
  const languages = [...sources.files.keys()];
  const labelOf = (found: string): string => `${files.length > 2 ? `${files[0]},...` : files.join(',')}:${found}`;
  if (languages.every((language) => language === 'verilog')) {
    const { readRtl } = await import('../load/rtl.ts');
    const design = withInit(await readRtl(sources, false), options.init ?? 'declared');
    return {
      rank: 0,
      finish: async () => ({
        ...(await designSide(labelOf(design.name), design, session.deadline)),
        origin: { sources },
      }),
    };
  }
  if (!languages.every((language) => language === 'c' || language === 'c++')) {
    throw usageError(
      `${argument} is neither C alone nor Verilog alone`,
      'A side is C or C++ files, Verilog files, or ieee:OPERATION.',
    );
  }
  const [callable, { functionSide }] = await Promise.all([readFunction(sources, labelOf), import('./function.ts')]);
  const origin = { sources, signature: callable.lowered.signature };
  return { rank: 1, finish: async (other) => ({ ...(await functionSide(callable, other, options, session)), origin }) };
}

export async function readFunction(
  sources: Sources,
  labelOf: (name: string) => string,
): Promise<Callable & { compiled: Compiled }> {
  const [{ compile, lowerOptionsOf }, { definedFunctions, lowerFunction }] = await Promise.all([
    import('../load/c.ts'),
    import('../../lang/c/read.ts'),
  ]);
  const compiled = await compile(sources);
  const { linked } = compiled;
  const visible = linked
    .userFunctions()
    .filter((each) => each.linkage === 'strong')
    .map((each) => linked.nameOf(each));
  const defined = definedFunctions(compiled).filter((each) => each !== 'main');
  const candidates = defined.length > 1 ? defined.filter((each) => visible.includes(each)) : defined;
  const name = sources.options.function ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (name === undefined) {
    const [[file]] = sources.files.values();
    throw inputError(
      'it is not clear which function is meant',
      { file },
      `Name it, as in ${labelOf(defined[0] ?? 'NAME')}. Found: ${defined.slice(0, 12).join(', ') || 'none'}.`,
    );
  }
  const lowered = lowerFunction(compiled, name, lowerOptionsOf(sources));
  const exported = new Set(
    linked
      .userGlobals()
      .filter(({ linkage }) => linkage === 'strong' || linkage === 'common')
      .map((each) => linked.symbolOf(each)),
  );
  return {
    label: labelOf(name),
    compiled,
    lowered,
    isExported: (object) => exported.has(lowered.program.objects[object - 1].symbol),
  };
}
