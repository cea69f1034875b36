// AIGER and BTOR2. By their formats a property holds if the constraints leave no run, so that only draws a warning.
import { readAiger } from '../../lang/aiger/read.ts';
import { writeAigerWitness } from '../../lang/aiger/witness.ts';
import { readBtor2 } from '../../lang/btor2/read.ts';
import { writeBtor2Witness } from '../../lang/btor2/witness.ts';
import type { System } from '../../model/system.ts';
import type { Loaded, Sources } from './loaded.ts';
import { applyModelOptions, onlyFile } from './system.ts';

function loaded(read: System, { options }: Sources, write: typeof writeAigerWitness): Loaded {
  return {
    kind: 'system',
    system: applyModelOptions(read, options),
    policy: { contradiction: 'warn' },
    witness: (goal, outcome) => (goal < read.goals.length ? write(read, goal, outcome) : ''),
  };
}

export function loadAiger(sources: Sources): Loaded {
  return loaded(readAiger(onlyFile(sources, 'aiger')), sources, writeAigerWitness);
}

export function loadBtor2(sources: Sources): Loaded {
  return loaded(readBtor2(onlyFile(sources, 'btor2')), sources, writeBtor2Witness);
}
