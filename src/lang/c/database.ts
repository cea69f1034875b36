// Reads a compile_commands.json. Of each command only what changes the meaning of the source is kept.
import { dirname, resolve } from 'node:path';
import { inputError } from '../../base/diagnostic.ts';
import { readText } from '../../base/source.ts';
import { fromGuest, toGuest } from '../../base/tool/run.ts';

export interface Command {
  file: string;
  flags: string[];
}

const HINT = 'It should be a list of entries with "directory", "file", and "command" or "arguments".';
const WITH_VALUE = /^(-I|-isystem|-iquote|-idirafter|-include|-imacros|-D|-U)(.*)$/s;
const MEANINGFUL =
  /^-(std=.*|ansi|f(no-)?(wrapv|(un)?signed-char|short-enums|short-wchar|pack-struct.*|ms-extensions|gnu89-inline))$/;

export function readDatabase(file: string): Command[] {
  const commands = new Map<string, Command>();
  for (const entry of parseEntries(file)) {
    const words = entry?.arguments ?? (typeof entry?.command === 'string' ? splitCommand(entry.command) : undefined);
    if (typeof entry?.file !== 'string' || !Array.isArray(words))
      throw inputError('an entry is incomplete', { file }, HINT);
    const folder = resolve(dirname(file), String(entry.directory ?? ''));
    const source = fromGuest(toGuest(resolve(folder, entry.file)));
    // A project may build a file twice, and may have sources in assembly.
    if (commands.has(source) || /\.(s|asm)$/i.test(source)) continue;
    commands.set(source, { file: source, flags: keptFlags(words.map(String), folder) });
  }
  if (commands.size === 0) throw inputError('this lists no C or C++ file', { file }, HINT);
  return [...commands.values()];
}

function parseEntries(file: string): (Record<string, unknown> | null)[] {
  let entries: unknown;
  try {
    entries = JSON.parse(readText(file));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw inputError(`this is not JSON: ${error.message}`, { file }, HINT);
  }
  if (!Array.isArray(entries)) throw inputError('this is no compilation database', { file }, HINT);
  return entries;
}

/** Splits at spaces as a shell does, minding quotes and backslashes. */
function splitCommand(command: string): string[] {
  const words = command.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/gs) ?? [];
  return words.map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'|\\([^\w.])/gs, (_, double, single, escaped) =>
      double === undefined ? (single ?? escaped) : double.replace(/\\(["\\$`])/g, '$1'),
    ),
  );
}

function keptFlags(words: string[], folder: string): string[] {
  const flags: string[] = [];
  for (let index = 1; index < words.length; index++) {
    if (MEANINGFUL.test(words[index])) flags.push(words[index]);
    if (words[index] === '-fwrapv') flags.push('-fno-sanitize=signed-integer-overflow,shift-base');
    const [, flag, joined] = WITH_VALUE.exec(words[index]) ?? [];
    const value = flag && (joined || words[++index]);
    if (value) flags.push(flag, flag === '-D' || flag === '-U' ? value : toGuest(resolve(folder, value)));
  }
  return flags;
}
