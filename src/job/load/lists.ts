// What simulators take beside file names: lists of files, `+incdir+` and `+define+`.
import { usageError, type Warn } from '../../base/diagnostic.ts';
import { readFileList } from '../../lang/verilog/file-list.ts';
import type { SourceOptions } from '../options.ts';

const isList = (arg: string): boolean => /\.f$/i.test(arg);
const isPlusFlag = (arg: string): boolean => arg.startsWith('+');

/** The names of all source files, and the options with what the lists add. The command line has the last word. */
export function expandLists<Options extends SourceOptions>(
  args: string[],
  given: Options,
  warn: Warn,
): { names: string[]; options: Options } {
  const stranger = args.find((arg) => isPlusFlag(arg) && !/^\+(incdir|define|libext)\+/.test(arg));
  if (stranger) throw usageError(`unknown option '${stranger}'`, 'bitproof takes +incdir+ and +define+.');
  const plusValues = (flag: string): string[] =>
    args.filter((arg) => arg.startsWith(flag)).flatMap((arg) => arg.slice(flag.length).split('+').filter(Boolean));
  const lists = [...(given.fileLists ?? []), ...args.filter(isList)].map((file) => readFileList(file, warn));
  const options = {
    ...given,
    top: given.top ?? lists.find(({ top }) => top)?.top,
    includes: [...(given.includes ?? []), ...plusValues('+incdir+'), ...lists.flatMap(({ includes }) => includes)],
    defines: [...lists.flatMap(({ defines }) => defines), ...plusValues('+define+'), ...(given.defines ?? [])],
    libraries: [...(given.libraries ?? []), ...lists.flatMap(({ libraries }) => libraries)],
    params: [...lists.flatMap(({ parameters }) => parameters), ...(given.params ?? [])],
  };
  return {
    names: [...lists.flatMap(({ files }) => files), ...args.filter((arg) => !isList(arg) && !isPlusFlag(arg))],
    options,
  };
}
