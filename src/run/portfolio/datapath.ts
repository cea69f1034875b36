// The prover for a system without states, the engine to which it lends cases, and the search in few bits.
import { CASE_SYSTEM } from '../../engine/datapath/names.ts';
import type { Member } from '../../engine/engine.ts';
import { isOn } from '../../solver/techniques.ts';

export const datapathMembers: Member[] = [
  {
    name: 'datapath',
    load: async () => (await import('../../engine/datapath/datapath.ts')).datapath,
    accepts: (problem) => problem.kind === 'system' && problem.system.states.length === 0,
  },
  {
    name: 'narrow',
    load: async () => (await import('../../engine/datapath/narrow.ts')).narrow,
    accepts: (problem) => problem.kind === 'system' && problem.system.states.length === 0,
    chosen: (_, jobs) => jobs > 2 && isOn('narrow'),
    delay: 500,
  },
  {
    name: 'cases',
    load: async () => (await import('../../engine/datapath/cases.ts')).cases,
    accepts: (problem) => problem.kind === 'system' && problem.system.name === CASE_SYSTEM,
  },
];
