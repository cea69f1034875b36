// The step of a replay that builds C or C++ with the native compiler and its sanitizers, and runs it.
import { dirname, resolve } from 'node:path';
import { packagePath } from '../../../base/package.ts';
import { readBytes, readText } from '../../../base/source.ts';
import { declarationOf, guessDeclarations, PRELUDE } from '../../../lang/c/prelude.ts';
import type { Check } from '../../../model/property.ts';
import type { SourceType } from '../../../model/source-type.ts';
import { checksOf } from '../../load/c.ts';
import type { Sources } from '../../load/loaded.ts';
import { HEADING, type Step } from './kit.ts';
import { fileName, shellWord, stringLiteral } from './quote.ts';

const sanitizers: Partial<Record<Check, string[]>> = {
  bounds: ['bounds'],
  pointer: ['null'],
  overflow: ['signed-integer-overflow', 'float-cast-overflow'],
  division: ['integer-divide-by-zero'],
  shift: ['shift'],
};

/** Old harnesses declare little. */
const LENIENT = ['implicit-function-declaration', 'implicit-int', 'int-conversion', 'incompatible-pointer-types'];

export interface Build {
  title: string;
  /** The definitions that give this run's values. They follow those of `runtime/replay/support.c`. */
  values: string;
  /** Changes to the user's files, by absolute path. */
  edits: Map<string, (text: string) => string>;
  /** The body of a `main` that takes the place of the user's, and the file whose declarations it needs. */
  main?: { lines: string[]; file?: string };
  remarks: string[];
}

export function cFiles({ files }: Sources): { file: string; language: 'c' | 'c++' }[] {
  return (['c', 'c++'] as const).flatMap((language) =>
    (files.get(language) ?? []).map((file) => ({ file: resolve(file), language })),
  );
}

/** The files' names start with `stem`. */
export function compilation(build: Build, sources: Sources, stem: string): Step {
  const { options } = sources;
  const units = cFiles(sources);
  const host = units.find(({ file }) => file === resolve(build.main?.file ?? '')) ?? units[0];
  const files = new Map([
    [`${stem}.h`, header(units)],
    [`${stem}.c`, `// ${HEADING}\n${readText(packagePath('runtime', 'replay', 'support.c'))}\n${build.values}`],
  ]);
  const inputs = units.flatMap((unit, position) => {
    const { file, language } = unit;
    const main =
      build.main && unit === host
        ? `\n#undef main\nint main(void) {\n${build.main.lines.map((line) => `  ${line}\n`).join('')}}\n`
        : '';
    const text = (build.edits.get(file) ?? String)(readText(file)) + main;
    if (readBytes(file).equals(Buffer.from(text))) return ['-x', language, file];
    const copy = `${stem}_sources/${position}_${fileName(file)}`;
    files.set(copy, `#line 1 ${stringLiteral(file)}\n${text}`);
    return ['-x', language, copy];
  });
  const checks = checksOf(options.checks);
  const isCpp = units.some(({ language }) => language === 'c++');
  const words = [
    ...['-g', '-w', '-ffp-contract=off', '-ffunction-sections', '-Wl,--gc-sections', '-fno-sanitize-recover=all'],
    `-fsanitize=${['address', 'unreachable', ...checks.flatMap((check) => sanitizers[check] ?? [])].join(',')}`,
    ...(checks.includes('overflow') ? [] : ['-fwrapv']),
    ...(isCpp ? ['-fpermissive'] : LENIENT.map((warning) => `-Wno-error=${warning}`)),
    ...[...new Set(units.map(({ file }) => dirname(file)))].flatMap((folder) => ['-iquote', folder]),
    ...(options.includes ?? []).map((folder) => `-I${resolve(folder)}`),
    ...['-idirafter', packagePath('runtime', 'include')],
    ...(options.defines ?? []).map((define) => `-D${define}`),
    ...(build.main ? ['-Dmain=bitproof_replaced_main'] : []),
    ...(options.cflags ?? []),
    ...['-include', `${stem}.h`, ...inputs, '-x', 'c', `${stem}.c`, '-lm', '-o', stem],
  ];
  const address = `exitcode=10:detect_leaks=${Number(checks.includes('leak'))}:detect_stack_use_after_return=1:malloc_fill_byte=0:max_malloc_fill_size=16777216`;
  const foreign = options.target !== undefined && options.target !== 'x86_64';
  return {
    title: build.title,
    files,
    commands: [
      `\${${isCpp ? 'CXX:-c++' : 'CC:-cc'}} ${words.map(shellWord).join(' ')} || exit 1`,
      `ASAN_OPTIONS=${address} UBSAN_OPTIONS=exitcode=10 ./${stem}`,
      `[ $? -eq 10 ] || { echo "DIVERGED: the native run did not fail"; exit 1; }`,
    ],
    remarks: [
      ...build.remarks,
      ...(foreign ? [`the run is one on ${options.target}, whose types may differ from the native ones`] : []),
    ],
  };
}

/** What bitproof declares for a file that does not. */
function header(units: ReturnType<typeof cFiles>): string {
  const declarations = (language: 'c' | 'c++'): string => {
    const text = units.map((unit) => (unit.language === language ? readText(unit.file) : '')).join('\n');
    const implied = ['assert', 'set_inputs', 'next_timeframe'].filter(
      (name) => !new RegExp(`void\\s+${name}\\b`).test(text),
    );
    return [
      ...guessDeclarations(text, language),
      ...implied.flatMap((name) => declarationOf(name, language) ?? []),
    ].join('\n');
  };
  return `// ${HEADING}${PRELUDE}#ifdef __cplusplus
${declarations('c++')}
#define BITPROOF_NULL nullptr
extern "C" {
#else
${declarations('c')}
#define BITPROOF_NULL (void *)0
#endif
void bitproof_set(const volatile void *object, __SIZE_TYPE__ size, const char *bytes);
void bitproof_enter(int local, const volatile void *object, __SIZE_TYPE__ size);
void bitproof_expect(const char *name, const volatile void *object, __SIZE_TYPE__ size, const char *bytes);
void bitproof_reproduced(const char *what);
#ifdef __cplusplus
}
#endif
`;
}

/** A variable that can be written, whatever the qualifiers of the parameter that it is for. */
export function variableOf(type: SourceType | undefined, name: string): string {
  if (type?.kind === 'array') return variableOf(type.element, `${name}[${type.length || 1}]`);
  return !type || type.kind === 'pointer' ? `void *${name}` : `${type.name.replace(/\bconst /g, '')} ${name}`;
}
