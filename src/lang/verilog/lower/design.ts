// What the lowering knows of the whole design: its symbols, its variables and who drives them.
import { resolve } from 'node:path';
import type { Deadline } from '../../../base/deadline.ts';
import type { Warn } from '../../../base/diagnostic.ts';
import type { Location } from '../../../base/location.ts';
import { fromGuest } from '../../../base/tool/run.ts';
import type { Term } from '../../../term/term.ts';
import { type Clock, type Locate, Netlist, type Write } from '../netlist/netlist.ts';
import type { Elaborated } from '../slang/elaborate.ts';
import { MACRO_FILE, MACRO_LINE, SITE, type Site } from '../slang/mark.ts';
import { firstLines, type Sources, searchFrom, wordPattern } from '../slang/sources.ts';
import { indexSymbols } from '../slang/symbols.ts';
import { addressOf, assignedIn, attribute, type Node } from '../slang/tree.ts';
import { type Type, Types } from '../slang/types.ts';
import { constantText } from './constants.ts';
import type { Slices } from './slices.ts';

/** An instance, a generate block, a named block, a subroutine or a package. */
export interface Scope {
  node: Node;
  parent?: Scope;
  /** Dotted, from the top's name on. */
  path: string;
  top: string;
  /** Where the enclosing module begins. */
  location?: Location;
}

export interface Variable {
  node: Node;
  /** The name of its signal. */
  name: string;
  scope: Scope;
  type: Type;
  /** Stands for its settled value: an array for a memory, else one vector. */
  value: Term;
  /** It lives only while a subroutine or block runs, so no process drives it. */
  local: boolean;
  drivers: Driver[];
  /** What its initialiser and the `initial` blocks leave in it. */
  initial: Assigned;
  /** For an `inout` port of an instance, or an alias, the nets outside that it is, from bit 0 up. */
  outside?: Bits[];
  /** For a port of a top that is driven from outside, what comes in. */
  external?: Term;
}

export interface Bits {
  variable: Variable;
  low: number;
  width: number;
}

/** What one run of a process does to a variable: `writes` for a memory, else `slices`. */
export interface Assigned {
  slices: Slices;
  writes: Write[];
}

/** A clock, and the condition of its `iff`. */
export interface Edge {
  clock: Clock;
  when: Term;
}

/** How strongly 0 and 1 are driven, in slang's words. */
export type Strengths = [ofZero: string, ofOne: string];

export type Driver = Assigned & { locate: Locate } & (
    | { kind: 'combinational' }
    /** `floating` gives the bits that it leaves at Z. */
    | { kind: 'continuous'; floating: () => Slices; strengths: Strengths }
    /** Each of `overrides` is what an active asynchronous reset does, whatever the clock does. */
    | { kind: 'clocked'; edges: Edge[]; overrides: Assigned[] }
  );

export class Design {
  readonly netlist = new Netlist();
  readonly symbols: Map<number, Node>;
  readonly types: Types;
  readonly sources: Sources;
  /** By the address of their symbol, as are `scopes`. */
  readonly variables = new Map<number, Variable>();
  readonly scopes = new Map<number, Scope>();
  /** The variable for which each placeholder stands. */
  readonly owners = new Map<Term, Variable>();
  /** The addresses of the signals that a black box may drive. */
  readonly boxed = new Set<number>();
  /** What the name of a signal leaves off its path: the name of the top, if there is only one. */
  prefix = '';
  readonly deadline: Deadline;
  readonly warn: Warn;
  private readonly root: Node;
  private readonly sites: Site[];
  private readonly memos = new Map<string, unknown>();

  constructor({ root, sources, sites }: Elaborated, deadline: Deadline, warn: Warn) {
    this.symbols = indexSymbols(root);
    this.types = new Types(this.symbols);
    this.sources = sources;
    this.root = root;
    this.sites = sites;
    this.deadline = deadline;
    this.warn = (warning) => this.once(`warning ${JSON.stringify(warning)}`, () => warn(warning));
  }

  /** What `make` gave the first time for this key. */
  once<T>(key: string, make: () => T): T {
    if (!this.memos.has(key)) this.memos.set(key, make());
    return this.memos.get(key) as T;
  }

  typeOf(node: Node): Type {
    return this.types.of(node.type);
  }

  /** The variable that a link names, through a modport if need be. */
  variableAt(link: string): Variable | undefined {
    const symbol = this.symbols.get(addressOf(link));
    return this.variables.get(addressOf(symbol?.internalSymbol ?? link));
  }

  isNeverAssigned(address: number): boolean {
    return !this.once('assigned', () => assignedIn(this.root)).has(address);
  }

  /** Where a process or assertion stands. One that comes from a macro stands where the macro is used. */
  siteOf(node: Node | undefined): Site | undefined {
    const site = this.sites[Number(attribute(node, SITE))];
    const [file, line] = [attribute(node, MACRO_FILE), attribute(node, MACRO_LINE)];
    if (!site || !file || !line) return site;
    const path = resolve(fromGuest(constantText(file)));
    const [name = path, text = ''] = [...this.sources.texts].find(([each]) => resolve(each) === path) ?? [];
    const use = this.once(`lines ${name}`, () => text.split('\n'))[Number(line) - 1] ?? '';
    return { location: { file: name, line: Number(line) }, text: /`\w+\s*\((.*)\)/.exec(use)?.[1].trim() };
  }

  /** The first line of its module that names it. */
  declarationOf({ node, scope: { location } }: Variable): Location | undefined {
    if (!location) return undefined;
    const { file, line } = location;
    const lines = this.once(`words ${file}:${line}`, () => firstLines(this.sources, location));
    return { file, line: lines.get(node.name) ?? line };
  }

  /** Where `word` first stands at or after `start`. */
  locate(start: Location | undefined, word: string, after?: string): Location | undefined {
    return searchFrom(this.sources, start, wordPattern(word, after));
  }
}
