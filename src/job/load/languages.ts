// The table of languages. A reader is loaded only when a file needs it.
import type { Loaded, Sources } from './loaded.ts';

export interface Language {
  name: string;
  /** In lower case, without the dot. */
  extensions: string[];
  /** The other languages whose files it takes beside its own. */
  companions?: string[];
  /** Absent if it is only ever a companion. */
  load?(sources: Sources): Promise<Loaded>;
}

const loadC = async (sources: Sources): Promise<Loaded> => (await import('./c.ts')).loadC(sources);

/** Of the languages that are present, the first here reads the input. */
export const languages: Language[] = [
  {
    name: 'c++',
    extensions: ['cc', 'cpp', 'cxx', 'c++', 'hh', 'hpp', 'hxx', 'ii'],
    companions: ['c', 'verilog', 'psl'],
    load: loadC,
  },
  { name: 'c', extensions: ['c', 'h', 'i', 'json'], companions: ['verilog', 'psl'], load: loadC },
  {
    name: 'verilog',
    extensions: ['v', 'sv', 'vh', 'svh', 'vlog', 'sva'],
    companions: ['psl'],
    load: async (sources) => (await import('./rtl.ts')).loadRtl(sources),
  },
  { name: 'psl', extensions: ['psl'] },
  {
    name: 'aiger',
    extensions: ['aig', 'aag'],
    load: async (sources) => (await import('./netlist.ts')).loadAiger(sources),
  },
  {
    name: 'btor2',
    extensions: ['btor2', 'btor'],
    load: async (sources) => (await import('./netlist.ts')).loadBtor2(sources),
  },
  { name: 'vam', extensions: ['vam'], load: async (sources) => (await import('./vam.ts')).loadVam(sources) },
];
