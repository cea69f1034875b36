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

/** Of the languages that are present, the first here reads the input. */
export const languages: Language[] = [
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
];
