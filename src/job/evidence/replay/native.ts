// A recorded run of a program as C: a definition for each function and global that has none, and a copy of each file
// that reads a local before setting it, in which that local's declaration fetches the value.
import { resolve } from 'node:path';
import { formatLocation } from '../../../base/location.ts';
import { readText } from '../../../base/source.ts';
import type { Program } from '../../../model/program.ts';
import type { Sources } from '../../load/loaded.ts';
import { type Build, cFiles, variableOf } from './compile.ts';
import { isIdentifier, stringLiteral } from './quote.ts';
import { type Entry, hexOf, isStub, type Local, type Recording, type Supply } from './record.ts';

const queue = (name: string, items: string[]): string =>
  `{${stringLiteral(name)}, ${items.length}, (const char *const[]){${[...items, ''].map((item) => `"${item}"`).join(', ')}}, 0}`;

/** A function without parameters goes by another symbol in C++. */
const symbolsOf = (name: string): string[] => (name.startsWith('_Z') ? [name] : [name, `_Z${name.length}${name}v`]);

export function failureText(failure: string, locals: string[] = []): string {
  return `const char bitproof_failure[] = ${stringLiteral(failure)};\nstruct queue bitproof_locals[] = {\n${[...locals, '{0}'].map((each) => `  ${each},\n`).join('')}};\n`;
}

export function nativeBuild(program: Program, recording: Recording, sources: Sources, failure: string): Build {
  const remarks = [...recording.remarks];
  const texts = new Map(cFiles(sources).map(({ file }) => [file, readText(file)]));
  const locals = [...recording.locals.values()].filter(({ isRead }) => isRead);
  const edited = new Map<string, string>();
  for (const [number, local] of locals.entries()) {
    const { name, location } = local.source;
    const file = resolve(location?.file ?? '');
    const text = fetching(edited.get(file) ?? texts.get(file), local, number);
    if (text) edited.set(file, text);
    else
      remarks.push(
        `what ${name}${location ? ` at ${formatLocation(location)}` : ''} holds before it is set cannot be supplied natively`,
      );
  }
  const values = [
    failureText(
      failure,
      locals.map(({ source, lives }) => queue(source.name, lives)),
    ),
    ...functions(program, recording, [...texts.values()].join('\n')),
    ...globals(program, recording),
  ];
  const { entry } = recording;
  const isPlainMain = !entry || (entry.procedure.name === 'main' && entry.args.length === 0);
  return {
    title: 'The program, under the sanitizers',
    values: `${values.join('\n')}\n`,
    edits: new Map(Array.from(edited, ([file, text]) => [file, () => text])),
    main: isPlainMain ? undefined : { lines: callOf(entry), file: entry.procedure.location?.file },
    remarks,
  };
}

/** Another declarator beside the local's own works in any declaration, that of a `for` too. */
function fetching(text: string | undefined, { source: { name, location } }: Local, number: number): string | undefined {
  if (!text || !location?.line || !isIdentifier(name)) return undefined;
  const lines = text.split('\n');
  const declarator = new RegExp(
    `(?<=[\\w*,}]\\s*|^\\s*)(?<![\\w$])${name.replaceAll('$', '\\$')}(\\s*\\[[^\\]]*\\])*(?=\\s*[,;])`,
  );
  const line = lines[location.line - 1] ?? '';
  if (!declarator.test(line)) return undefined;
  const fetch = `, *bitproof_${number} = (bitproof_enter(${number}, &${name}, sizeof ${name}), BITPROOF_NULL)`;
  return lines
    .with(
      location.line - 1,
      line.replace(declarator, (found) => found + fetch),
    )
    .join('\n');
}

function functions({ procedures }: Program, recording: Recording, text: string): string[] {
  const supplies = new Map<string, Supply>();
  const uncalled = { values: [], isFree: true };
  for (const [symbol, procedure] of procedures) {
    if (isStub(procedure) && !symbol.startsWith('bitproof.')) supplies.set(symbol, uncalled);
    for (const instruction of procedure.hidden ? [] : procedure.blocks.flatMap(({ instructions }) => instructions)) {
      if (instruction.op === 'havoc' && instruction.source?.supplier)
        supplies.set(instruction.source.supplier, uncalled);
    }
  }
  for (const [symbol, supply] of recording.supplies)
    if (supply.isFree || supplies.has(symbol)) supplies.set(symbol, supply);
  return [...supplies]
    .filter(([symbol]) => isIdentifier(symbol))
    .flatMap(([symbol, { type, values }], number) => {
      const declared = new RegExp(`\\b(float|double)\\s+${symbol.replaceAll('$', '\\$')}\\s*\\(`).exec(text)?.[1];
      const float =
        type?.kind === 'float' ? (type.bits === 32 ? 'float' : 'double') : /_(float|double)$/.exec(symbol)?.[1];
      // Any integer or pointer comes back in the register of the widest. Some compilers count on its being extended.
      const extended = values.map((value) =>
        type?.kind === 'integer' && type.signed ? BigInt.asIntN(type.bits, value) : value,
      );
      return [
        `static struct queue results${number} = ${queue(
          `${symbol}()`,
          extended.map((value) => hexOf(value, 8)),
        )};`,
        ...symbolsOf(symbol).map(
          (each, k) =>
            `SUPPLY(${declared ?? float ?? 'unsigned long long'}, supply${number}_${k}, "${each}", results${number})`,
        ),
      ];
    });
}

/** In place of the design, its struct gets the values that the test bench confirms. */
function globals({ hardware }: Program, { externs, exchanges }: Recording): string[] {
  const named = externs.filter(({ symbol }) => isIdentifier(symbol));
  const mirror = named.findIndex(({ symbol }) => symbol === hardware?.system.name);
  const struct = mirror < 0 ? 'NULL, 0' : `global${mirror}, ${named[mirror].size}`;
  const definitions = named.flatMap(({ symbol, size, bytes }, k) => [
    `__attribute__((weak, aligned(16))) unsigned char global${k}[${Math.max(1, size)}] __asm__(EXPANDED(__USER_LABEL_PREFIX__) "${symbol}") =`,
    `  {${Array.from(Buffer.from(bytes || '00', 'hex')).join(', ')}};`,
  ]);
  if (!hardware) return definitions;
  const steps = ['set_inputs', 'next_timeframe'].flatMap(symbolsOf);
  return [
    ...definitions,
    `static struct queue exchanges = ${queue('the design', exchanges)};`,
    'static void exchange(void) {',
    `  bitproof_expect("what the harness drives", ${struct}, take(&exchanges));`,
    `  bitproof_set(${struct}, take(&exchanges));`,
    '}',
    ...steps.map((symbol, k) => `DEFINE(void, step${k}, "${symbol}", (void)) { exchange(); }`),
  ];
}

function callOf({ procedure, variables, args }: Entry): string[] {
  const name = (position: number): string => `bitproof_argument${position}`;
  return [
    ...variables.flatMap(({ type, bytes }, k) => [
      `static ${variableOf(type, name(k))};`,
      `bitproof_set(&${name(k)}, sizeof ${name(k)}, "${bytes}");`,
    ]),
    ...variables.flatMap(({ links }, k) =>
      links.map(({ offset, target }) => `*(void **)((char *)&${name(k)} + ${offset}) = &${name(target)};`),
    ),
    `${procedure.name === 'main' ? 'bitproof_replaced_main' : procedure.name}(${args.map(name).join(', ')});`,
    'return 0;',
  ];
}
