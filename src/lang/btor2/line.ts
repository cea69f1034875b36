// One line of BTOR2, taken word by word.
import { inputError, type UserError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';
import * as t from '../../term/build.ts';
import { isArray, type Sort, type Term } from '../../term/term.ts';

/** What the lines so far define, by their ids. */
export interface Definitions {
  sorts: Map<number, Sort>;
  nodes: Map<number, Term>;
}

export function describeSort({ width, indexWidth }: Sort): string {
  return indexWidth ? `array of bitvec ${indexWidth} to bitvec ${width}` : `bitvec ${width}`;
}

export class Line {
  readonly location: Location;
  private readonly words: string[];
  private readonly definitions: Definitions;
  private position = 0;

  constructor(text: string, location: Location, definitions: Definitions) {
    const words = text.match(/\S+/g) ?? [];
    const comment = words.findIndex((word) => word.startsWith(';'));
    this.words = comment < 0 ? words : words.slice(0, comment);
    this.location = location;
    this.definitions = definitions;
  }

  atEnd(): boolean {
    return this.position >= this.words.length;
  }

  error(message: string, hint: string = 'Correct this line, or write the BTOR2 file again.'): UserError {
    return inputError(message, this.location, hint);
  }

  word(what: string, pattern: RegExp = /./): string {
    if (this.atEnd()) throw this.error(`the line ends where ${what} should be`);
    const word = this.words[this.position++];
    if (!pattern.test(word)) throw this.error(`expected ${what}, but found ${JSON.stringify(word.slice(0, 40))}`);
    return word;
  }

  number(what: string): number {
    return Number(this.word(what, /^\d{1,15}$/));
  }

  sort(): Sort {
    const id = this.number('the id of a sort');
    const sort = this.definitions.sorts.get(id);
    if (!sort) throw this.error(`no earlier line defines sort ${id}`);
    return sort;
  }

  /** A negative id stands for the complement. */
  node(): Term {
    const id = Number(this.word('the id of a node', /^-?\d{1,15}$/));
    const node = this.definitions.nodes.get(Math.abs(id));
    if (!node) throw this.error(`no earlier line defines node ${Math.abs(id)}`);
    if (id < 0 && isArray(node)) throw this.error(`node ${-id} is an array, which cannot be negated`);
    return id < 0 ? t.not(node) : node;
  }

  /** The optional name that ends a line. */
  symbol(): string | undefined {
    const symbol = this.atEnd() ? undefined : this.word('a name');
    if (!this.atEnd())
      throw this.error(`unexpected ${JSON.stringify(this.word('').slice(0, 40))} at the end of the line`);
    return symbol;
  }
}
