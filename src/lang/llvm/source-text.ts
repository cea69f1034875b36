// The little that lowering needs of the source and that the IR does not keep: the text of an `assert` that is no
// macro, the length of an array parameter, and CBMC's pragmas.
import { UserError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';
import { readText } from '../../base/source.ts';
import type { Check } from '../../model/property.ts';

/** From `line` on, each check in `settings` is on or off whatever the options say. */
interface Region {
  line: number;
  settings: Partial<Record<Check, boolean>>;
}

export const PRAGMA = /^\s*#\s*pragma\s+CPROVER\s+check\s+(push|pop|enable|disable)\s*(?:"([^"]*)")?/;

export const pragmaChecks = new Map<string, Check>([
  ['bounds', 'bounds'],
  ['pointer', 'pointer'],
  ['signed-overflow', 'overflow'],
  ['div-by-zero', 'division'],
  ['undefined-shift', 'shift'],
]);

export class SourceText {
  private readonly lines = new Map<string, string[]>();
  private readonly regions = new Map<string, Region[]>();

  /** What stands between the brackets of the call at a place, unless a macro wrote the call. */
  argumentAt(location: Location | undefined): string | undefined {
    if (!location?.line || !location.column) return undefined;
    const lines = this.linesOf(location.file).slice(location.line - 1, location.line + 20);
    // Clang counts columns in bytes.
    const text = Buffer.from(lines.join('\n')).toString('utf8', location.column - 1);
    const start = /^(\w*assert|__CPROVER_cover)\s*\(/.exec(text)?.[0].length;
    if (start === undefined) return undefined;
    const rest = text.slice(start);
    let depth = 1;
    for (const { 0: token, index } of rest.matchAll(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[()]/g)) {
      depth += token === '(' ? 1 : token === ')' ? -1 : 0;
      if (depth === 0) return rest.slice(0, index).trim().replace(/\s+/g, ' ');
    }
    return undefined;
  }

  isAt(word: string, location: Location | undefined): boolean {
    if (!location?.line || !location.column) return false;
    const rest = Buffer.from(this.linesOf(location.file)[location.line - 1] ?? '').toString(
      'utf8',
      location.column - 1,
    );
    return /^[\w:]*/.exec(rest)?.[0].endsWith(word) ?? false;
  }

  /** Whether the expression at a place is dereferenced by a statement that does nothing else. */
  isAfterStar(location: Location | undefined): boolean {
    if (!location?.line || !location.column) return false;
    return /(^|[;{})])\s*\*[\s(]*$/.test(
      (this.linesOf(location.file)[location.line - 1] ?? '').slice(0, location.column - 1),
    );
  }

  /**
   * For a pointer parameter of the function at a place that may be an array in the source, that array's type: `char[N]`
   * for `int name[N]`, and `block` for `block name`.
   */
  arrayTypeOf(name: string, location: Location | undefined): string | undefined {
    if (!location?.line) return undefined;
    const lines = this.linesOf(location.file).slice(location.line - 1, location.line + 40);
    const [head] = lines.join(' ').split('{');
    const length = new RegExp(`\\b${name}\\s*\\[(?:\\s*(?:static|const|restrict)\\b)*([^\\]]*\\w[^\\]]*)\\]`).exec(
      head,
    )?.[1];
    if (length) return `char[${length.trim()}]`;
    return new RegExp(`[(,]\\s*(?:const\\s+)?(\\w+)\\s+(?:const\\s+)?${name}\\s*[,)]`).exec(head)?.[1];
  }

  /** Whether `#pragma CPROVER check` has switched a check on or off at a place. */
  settingAt(check: Check, location: Location | undefined): boolean | undefined {
    if (!location?.line) return undefined;
    const { file, line } = location;
    const regions = this.regions.get(file) ?? regionsOf(this.linesOf(file));
    this.regions.set(file, regions);
    return regions.findLast((region) => region.line <= line)?.settings[check];
  }

  private linesOf(file: string): string[] {
    try {
      if (!this.lines.has(file)) this.lines.set(file, readText(file).split('\n'));
    } catch (error) {
      // A line marker may name a file that is not here.
      if (!(error instanceof UserError)) throw error;
      this.lines.set(file, []);
    }
    return this.lines.get(file) as string[];
  }
}

function regionsOf(lines: string[]): Region[] {
  const regions: Region[] = [];
  const saved: Region['settings'][] = [];
  let settings: Region['settings'] = {};
  for (const [index, text] of lines.entries()) {
    const [, action, name] = PRAGMA.exec(text) ?? [];
    if (!action) continue;
    const check = pragmaChecks.get(name);
    if (action === 'push') saved.push(settings);
    else if (action === 'pop') settings = saved.pop() ?? {};
    else if (check) settings = { ...settings, [check]: action === 'enable' };
    regions.push({ line: index + 1, settings });
  }
  return regions;
}
