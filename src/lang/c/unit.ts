// Compiles one of the user's files as it is. Harnesses lean on what a verifier declares for them, so where Clang
// complains of such a thing the file is compiled again with a repair. Most files need one run.
import { existsSync } from 'node:fs';
import type { Warn } from '../../base/diagnostic.ts';
import { readText } from '../../base/source.ts';
import { type ToolSession, toGuest } from '../../base/tool/run.ts';
import type { Module } from '../llvm/ir.ts';
import { parseModule } from '../llvm/parse.ts';
import { PRAGMA, pragmaChecks } from '../llvm/source-text.ts';
import { type Attempt, CHECKED, type Complaint, compileError, runClang, UNDEFINED, type Unit } from './clang.ts';
import { declarationOf, guessDeclarations, PRELUDE } from './prelude.ts';

export class Source {
  readonly unit: Unit;
  /** The functions that the file calls without a declaration. */
  readonly undeclared = new Set<string>();
  /** Lines to compile after the file's own. One that has an error is dropped. */
  epilogue: string[] = [];
  private readonly declarations = new Set<string>();
  /** Declarations that may save a run. Any error takes them back. */
  private readonly guessed: string[];
  /** Texts that stand in for files, by guest path. */
  private readonly replaced: Record<string, string> = {};
  private readonly text: string;
  private readonly warn: Warn;

  constructor(unit: Unit, warn: Warn) {
    this.unit = unit;
    this.warn = warn;
    this.text = this.withoutBitVectors(unit.file, readText(unit.file));
    this.guessed = guessDeclarations(this.text, unit.language);
    this.warnOfPragmas();
  }

  async compile(session: ToolSession): Promise<Module> {
    for (;;) {
      const { ir, complaints } = await this.attempt(session);
      if (ir === undefined && this.guessed.splice(0).length > 0) continue;
      if (complaints.filter((complaint) => this.repair(complaint)).length > 0) continue;
      if (ir === undefined) throw compileError(this.unit.file, complaints);
      if (this.epilogue.length === 0) for (const complaint of complaints) this.warnOfUndefined(complaint, ir);
      return parseModule(ir);
    }
  }

  private attempt(session: ToolSession): Promise<Attempt> {
    const { unit, text, epilogue } = this;
    const files = {
      ...this.replaced,
      [toGuest(unit.file)]: epilogue.length > 0 ? `${text}\n\n#line 1 "${EPILOGUE}"\n${epilogue.join('\n')}\n` : text,
      '/prelude.h': [PRELUDE, ...this.guessed, ...this.declarations, ''].join('\n'),
    };
    return runClang(session, { ...unit, flags: [...CHECKED, '-include', '/prelude.h', ...unit.flags] }, files);
  }

  /** Returns whether anything changed. */
  private repair({ severity, message, location }: Complaint): boolean {
    if (!location?.line) return false;
    const { file, line } = location;
    if (file === EPILOGUE) return severity === 'error' && this.dropFromEpilogue(line - 1);
    const name = /(?:undeclared (?:function|identifier)|implicit declaration of function) '(\w+)'/.exec(message)?.[1];
    if (name) this.undeclared.add(name);
    const declaration = name && declarationOf(name, this.unit.language);
    if (declaration && !this.declarations.has(declaration)) {
      this.declarations.add(declaration);
      return true;
    }
    if (severity !== 'error' || file === this.unit.file || toGuest(file) in this.replaced || !existsSync(file))
      return false;
    const text = readText(file);
    this.replaced[toGuest(file)] = this.withoutBitVectors(file, text);
    return this.replaced[toGuest(file)] !== text;
  }

  /** Clang works out some constants, such as initial values, itself. An operation with a place in the IR is checked. */
  private warnOfUndefined({ message, location }: Complaint, ir: string): void {
    const [, text, name] = /^(.*) \[-W(.*)\]$/.exec(message) ?? [];
    if (!location || !UNDEFINED.includes(name)) return;
    if (name !== 'unsequenced' && ir.includes(`!DILocation(line: ${location.line}, column: ${location.column},`))
      return;
    const hint = 'C leaves the result undefined, and the verdict holds for what Clang makes of it. Rewrite it.';
    this.warn({ message: text, location, hint });
  }

  private warnOfPragmas(): void {
    for (const [index, line] of this.text.split('\n').entries()) {
      const [, action, name] = PRAGMA.exec(line) ?? [];
      if (action !== 'enable' || pragmaChecks.has(name)) continue;
      const location = { file: this.unit.file, line: index + 1 };
      this.warn({
        message: `there is no check "${name}", so this pragma does nothing`,
        location,
        hint: 'Write an assertion.',
      });
    }
  }

  private dropFromEpilogue(index: number): boolean {
    const present = Boolean(this.epilogue[index]);
    if (present) this.epilogue[index] = '';
    return present;
  }

  /** CBMC's `__CPROVER_bitvector[4]` is no C that a macro could mend. Spaces keep the columns as they were. */
  private withoutBitVectors(file: string, text: string): string {
    const changed = text.replace(/__CPROVER_bitvector\s*\[([^\]\n]*)\]/g, (all, bits) =>
      `_BitInt(${bits})`.padEnd(all.length),
    );
    if (changed !== text) {
      const line = text.slice(0, text.indexOf('__CPROVER_bitvector')).split('\n').length;
      const hint = 'Two narrow operands are not promoted to int; cast one where the result needs more bits.';
      this.warn({ message: '__CPROVER_bitvector[N] is read as _BitInt(N)', location: { file, line }, hint });
    }
    return changed;
  }
}

const EPILOGUE = '<bitproof>';
