// Verilog and SystemVerilog, with any PSL beside it.
import { usageError } from '../../base/diagnostic.ts';
import { withPsl } from '../../lang/psl/read.ts';
import { readVerilog } from '../../lang/verilog/read.ts';
import type { System } from '../../model/system.ts';
import type { Loaded, Sources } from './loaded.ts';
import { applyModelOptions } from './system.ts';

/** With `allTops`, and no `--top`, every module that nothing instantiates is a top. */
export function readRtl({ files, options, session }: Sources, allTops: boolean): Promise<System> {
  const { top, includes, defines, libraries, params: parameters, clocks, blackBoxes } = options;
  return readVerilog(
    { files: files.get('verilog') ?? [], top, allTops, includes, defines, libraries, parameters, clocks, blackBoxes },
    session,
  );
}

/** The design with the properties of PSL files and of flags. */
export function withSpecification(design: System, { files, options }: Sources): System {
  const specified = (files.get('psl') ?? []).reduce((system, file) => withPsl(system, file), design);
  return applyModelOptions(specified, options);
}

export async function readDesign(sources: Sources, allTops: boolean): Promise<System> {
  return withSpecification(await readRtl(sources, allTops), sources);
}

export async function loadRtl(sources: Sources): Promise<Loaded> {
  const { mmio, portIo, irqs, idle } = sources.options;
  if (mmio?.length || portIo?.length || irqs?.length || idle !== undefined)
    throw usageError('--mmio, --port-io, --irq and --idle need firmware', 'Name its C files as well.');
  return { kind: 'system', system: await readDesign(sources, sources.dialect.oneTop !== true) };
}
