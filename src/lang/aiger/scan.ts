// Reads the lines and the packed numbers of an AIGER file, and knows where in the file it is.
import { inputError, type UserError } from '../../base/diagnostic.ts';

const NEWLINE = 10;

export class Scanner {
  private readonly bytes: Buffer;
  private readonly file: string;
  private offset = 0;
  /** Where the latest line or packed number starts. */
  private itemOffset = 0;
  /** Of the latest line. Unknown once packed numbers have been read. */
  lineNumber: number | undefined = 0;

  constructor(bytes: Buffer, file: string) {
    this.bytes = bytes;
    this.file = file;
  }

  atEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  error(message: string, line: number | undefined = this.lineNumber): UserError {
    const place = line === undefined ? ` (byte offset ${this.itemOffset})` : '';
    const hint = 'bitproof reads AIGER 1.9. Check that the file is whole, or write it again.';
    return inputError(message + place, { file: this.file, line }, hint);
  }

  line(what: string): string {
    this.itemOffset = this.offset;
    if (this.lineNumber !== undefined) this.lineNumber++;
    if (this.atEnd()) throw this.error(`the file ends where ${what} should be`);
    const found = this.bytes.indexOf(NEWLINE, this.offset);
    const end = found < 0 ? this.bytes.length : found;
    this.offset = end + 1;
    return this.bytes.toString('utf8', this.itemOffset, end).trim();
  }

  /** A line of `fewest` to `most` numbers. */
  numbers(what: string, fewest: number, most: number = fewest): number[] {
    return this.numbersOf(this.line(what), what, fewest, most);
  }

  numbersOf(text: string, what: string, fewest: number, most: number): number[] {
    const words = text.split(/[ \t]+/);
    if (words.length < fewest || words.length > most || !words.every((word) => /^\d{1,10}$/.test(word))) {
      const count = most === 1 ? 'one number' : fewest === most ? `${most} numbers` : `${fewest} to ${most} numbers`;
      throw this.error(`expected ${what} (${count}), but found ${JSON.stringify(text.slice(0, 40))}`);
    }
    return words.map(Number);
  }

  /** Seven bits a byte, the lowest first. A byte with its top bit set is followed by another. */
  packed(): number {
    this.lineNumber = undefined;
    this.itemOffset = this.offset;
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      if (this.atEnd()) throw this.error('the file ends among the AND gates');
      const byte = this.bytes[this.offset++];
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) return value;
    }
    throw this.error('an AND gate has a number of more than 32 bits');
  }
}
