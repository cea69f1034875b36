// VAM dataflow graphs.
import { readText } from '../../base/source.ts';
import { readVam } from '../../lang/vam/read.ts';
import { writeVamDot, writeVamSmt2 } from '../../lang/vam/write.ts';
import type { Loaded, Sources } from './loaded.ts';
import { applyModelOptions, onlyFile } from './system.ts';

export function loadVam(sources: Sources): Loaded {
  const file = onlyFile(sources, 'vam');
  const vam = readVam(readText(file), file, sources.session.warn);
  const abstract = [...vam.circuit.abstractions].join(' ');
  return {
    kind: 'system',
    system: applyModelOptions(vam.system, sources.options),
    notes: abstract
      ? [`The abstract operators (${abstract}) may be any function, so a counterexample may be spurious.`]
      : [],
    write: (format, system, bound) => {
      if (format === 'dot') return writeVamDot(vam);
      const isBounded =
        (bound !== undefined || system.states.length === 0) && system.goals.every(({ kind }) => kind === 'safety');
      return format === 'smt2' && isBounded ? writeVamSmt2(system, bound ?? 0) : undefined;
    },
  };
}
