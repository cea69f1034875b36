// The prover for a system without states, and the engine to which it lends cases.
import { CASE_SYSTEM } from '../../engine/datapath/names.ts';
import type { Member } from '../../engine/engine.ts';

export const datapathMembers: Member[] = [
  {
    name: 'datapath',
    load: async () => (await import('../../engine/datapath/datapath.ts')).datapath,
    accepts: (problem) => problem.kind === 'system' && problem.system.states.length === 0,
  },
  {
    name: 'cases',
    load: async () => (await import('../../engine/datapath/cases.ts')).cases,
    accepts: (problem) => problem.kind === 'system' && problem.system.name === CASE_SYSTEM,
  },
];
