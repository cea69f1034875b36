// One run of Clang, from a source file to LLVM IR. The flags here decide what can be proved.
import { inputError, type UserError } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';
import { packagePath } from '../../base/package.ts';
import { fromGuest, type ToolSession, toGuest } from '../../base/tool/run.ts';

export interface Unit {
  file: string;
  language: 'c' | 'c++';
  /** Those of the target, and the user's own. */
  flags: string[];
}

export interface Complaint {
  severity: string;
  message: string;
  location?: Location;
}

export interface Attempt {
  /** Absent if there was an error. */
  ir?: string;
  complaints: Complaint[];
}

/** Optimised IR loses checks and endless loops, so not even inlining runs. The names of values tell what they are for. */
const EMIT = '-S -emit-llvm -O0 -Xclang -disable-llvm-passes -g -fstandalone-debug -fno-discard-value-names'.split(' ');
/** Two files may both say `int x;`, as they could before GCC 10. */
const LINKING = ['-fcommon'];
/** Most targets would stop at `_BitInt(128)`. */
const WIDE = ['-Xclang', '-fexperimental-max-bitint-width=8388608'];
/** Without these, Clang fuses and folds float operations as if rounding were always to nearest. */
const FLOATS = '-ffp-contract=off -frounding-math -Xclang -fexperimental-strict-floating-point'.split(' ');
/** Clang's warnings of undefined behaviour that may leave no mark in the IR. */
export const UNDEFINED = [
  'unsequenced',
  'integer-overflow',
  'shift-overflow',
  'shift-count-overflow',
  'shift-count-negative',
];
/** Old code compiles, and Clang still says which functions it had to guess at. */
const WARNINGS = [
  '-Wno-everything',
  '-Wimplicit-function-declaration',
  '-Wno-error=implicit-function-declaration',
  ...UNDEFINED.map((name) => `-W${name}`),
  '-fno-caret-diagnostics',
  '-ferror-limit=0',
];
/** A `throw` ends the run as a failure, so nothing need be caught. One thread initialises statics. */
const CXX = ['-std=gnu++20', '-fignore-exceptions', '-fno-threadsafe-statics'];

/** Marks where scopes begin and end, and traps where plain IR would fold or truncate undefined behaviour away. */
export const CHECKED = [
  '-Xclang',
  '-fsanitize-address-use-after-scope',
  '-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero,array-bounds,vla-bound,float-cast-overflow',
  '-fsanitize-trap=all',
  // Else no array at the end of a struct would be checked.
  '-fstrict-flex-arrays=1',
];

/** Where the headers and models lie that are not the user's, as Clang sees them. */
export const libraryFolders = (): string[] => ['/usr/include/', `${toGuest(packagePath('runtime'))}/`];

function includeFlags(language: Unit['language']): string[] {
  const runtime = toGuest(packagePath('runtime', 'include'));
  const folders = language === 'c' ? [runtime] : [`${runtime}/libcxx`, '/usr/include/c++/v1', runtime];
  return ['-nostdinc', ...[...folders, '/usr/include'].flatMap((folder) => ['-isystem', folder])];
}

/** `files` are virtual, by guest path. */
export async function runClang(session: ToolSession, unit: Unit, files: Record<string, string> = {}): Promise<Attempt> {
  const { file, language, flags } = unit;
  const args = [
    ...[
      'clang',
      '-x',
      language,
      ...EMIT,
      ...LINKING,
      ...WIDE,
      ...FLOATS,
      ...WARNINGS,
      ...(language === 'c' ? [] : CXX),
    ],
    ...['-D__BITPROOF__', `-fmacro-prefix-map=${toGuest('/')}=/`, ...flags, ...includeFlags(language)],
    ...[toGuest(file), '-o', '/out.ll'],
  ];
  const result = await session.run(args, files);
  if (result.crash) throw inputError('Clang crashed on this file', { file }, 'Try to simplify what is unusual in it.');
  return { ir: result.code === 0 ? result.files['/out.ll'] : undefined, complaints: parseComplaints(result.stderr) };
}

function parseComplaints(output: string): Complaint[] {
  const lines = output.matchAll(/^(?:(.+?):(\d+):(\d+)|[\w-]+): (?:fatal )?(error|warning|note): (.*)$/gm);
  return [...lines].map(([, file, line, column, severity, message]) => ({
    severity,
    message,
    location: file ? { file: fromGuest(file), line: Number(line), column: Number(column) } : undefined,
  }));
}

/** The first error, since the others often follow from it. One inside a library is placed at the user's line. */
export function compileError(file: string, complaints: Complaint[]): UserError {
  const errors = complaints.filter(({ severity }) => severity === 'error');
  const [first = { severity: 'error', message: 'Clang cannot compile this file' }] = errors;
  const isUsers = ({ location }: Complaint): boolean =>
    location !== undefined &&
    !libraryFolders().some((folder) => location.file.startsWith(folder) || toGuest(location.file).startsWith(folder));
  const location = complaints.slice(complaints.indexOf(first)).find(isUsers)?.location ?? { file };
  const more = errors.length > 1 ? ` Clang found ${errors.length} errors; this is the first.` : '';
  const hint = /file not found/.test(first.message)
    ? 'Add the folder that holds it with -I.'
    : `Fix the source, or pass the -I and -D that your build uses.${more}`;
  return inputError(first.message.replace(/ \[-W.*\]$/, ''), location, hint);
}
