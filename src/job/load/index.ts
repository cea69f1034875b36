// From the files and flags of a command to one model.
import { extname } from 'node:path';
import { inputError, usageError } from '../../base/diagnostic.ts';
import { checkReadable } from '../../base/source.ts';
import { suggest } from '../../base/suggest.ts';
import type { CheckOptions } from '../options.ts';
import type { Session } from '../session.ts';
import { type Language, languages } from './languages.ts';
import { expandLists } from './lists.ts';
import type { Dialect, Loaded, Sources } from './loaded.ts';

export async function load(
  args: string[],
  options: CheckOptions,
  session: Session,
  dialect: Dialect = {},
): Promise<Loaded> {
  const sources = await gather(args, options, session, dialect);
  const [main, ...others] = languages.filter(({ name }) => sources.files.has(name));
  const firstFile = ({ name }: Language): string | undefined => sources.files.get(name)?.[0];
  if (!main.load)
    throw usageError(`${firstFile(main)} is no model by itself`, 'Name the design that it belongs to as well.');
  const stranger = others.find(({ name }) => !main.companions?.includes(name));
  if (stranger)
    throw usageError(`${firstFile(main)} and ${firstFile(stranger)} cannot be read together`, 'Give one at a time.');
  return main.load(sources);
}

/** Expands file lists and `+incdir+` arguments, and sorts the files by language. */
export async function gather(
  args: string[],
  given: CheckOptions,
  session: Session,
  dialect: Dialect = {},
): Promise<Sources> {
  const { names, options } = expandLists(args, given, session.warn);
  if (names.length === 0) throw usageError('no input file', 'Name the files to read, or a list of them with -f.');
  const files = new Map<string, string[]>();
  for (const file of new Set(names)) {
    checkReadable(file);
    const { name } = languageOf(file, options.lang);
    files.set(name, [...(files.get(name) ?? []), file]);
  }
  return { files, options, dialect, session };
}

/** `--lang` decides alone, but for a file whose extension names one of its companions. */
function languageOf(file: string, lang: string | undefined): Language {
  const names = languages.map(({ name }) => name);
  const byExtension = languages.find(({ extensions }) => extensions.includes(extname(file).slice(1).toLowerCase()));
  if (lang === undefined) {
    if (byExtension) return byExtension;
    throw inputError(
      'its extension names no language that bitproof reads',
      { file },
      `Add --lang with one of: ${names.join(', ')}.`,
    );
  }
  const named = languages.find(({ name, extensions }) =>
    [name, ...extensions].includes(lang.toLowerCase().replace(/^system(?=verilog)/, '')),
  );
  if (!named) throw usageError(`no language is named '${lang}'`, suggest(lang, names));
  return byExtension && named.companions?.includes(byExtension.name) ? byExtension : named;
}
