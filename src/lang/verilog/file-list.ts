// Reads the lists of files that simulators take with `-f` and `-F`.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { inputError, type Warn } from '../../base/diagnostic.ts';
import type { Location } from '../../base/location.ts';
import { readText } from '../../base/source.ts';

export interface FileList {
  files: string[];
  includes: string[];
  defines: string[];
  /** The folders of `-y` and the files of `-v`. */
  libraries: string[];
  parameters: string[];
  top?: string;
}

interface Word {
  text: string;
  location: Location;
}

/** A path in a list is relative to the current folder, or else to the list. Under `-F` the list's folder comes first. */
export function readFileList(file: string, warn: Warn): FileList {
  const list: FileList = { files: [], includes: [], defines: [], libraries: [], parameters: [] };
  addList(list, file, false, [], warn);
  return list;
}

const SPLIT_FLAG = /^(-[fFyvIDGs]|--?top(?:-module)?)$|^(-[IDG])(.+)$/;

function addList(list: FileList, file: string, listFirst: boolean, open: string[], warn: Warn): void {
  const pathOf = (written: string): string => {
    const path = written.replaceAll('\\', '/');
    const places = isAbsolute(path) ? [path] : [join(path), join(dirname(file), path)];
    if (listFirst) places.reverse();
    return places.find((place) => existsSync(place)) ?? places[0];
  };
  const addFlag = (flag: string, value: string, location: Location): void => {
    if (flag === '-f' || flag === '-F') {
      const chain = [...open, resolve(file)];
      if (chain.includes(resolve(pathOf(value))))
        throw inputError(`'${value}' includes itself`, location, 'Remove this line.');
      addList(list, pathOf(value), flag === '-F', chain, warn);
    } else if (flag === '-y' || flag === '-v') list.libraries.push(pathOf(value));
    else if (flag === '-I') list.includes.push(pathOf(value));
    else if (flag === '-D') list.defines.push(value);
    else if (flag === '-G') list.parameters.push(value);
    else list.top = value;
  };
  const words = wordsIn(file);
  for (let word = words.shift(); word; word = words.shift()) {
    const { text, location } = word;
    const [, alone, joined, rest] = SPLIT_FLAG.exec(text) ?? [];
    const [, plus, values] = /^\+(incdir|define)\+(.*)$/.exec(text) ?? [];
    if (alone && words.length === 0) throw inputError(`${alone} needs a value`, location, 'Put it after the flag.');
    if (alone || joined) addFlag(alone ?? joined, rest ?? words.shift()?.text, location);
    else if (plus)
      for (const value of values.split('+').filter(Boolean)) addFlag(plus === 'incdir' ? '-I' : '-D', value, location);
    else if (/^-timescale$/.test(text)) words.shift();
    else if (/^(\+libext\+|-sv(erilog)?$|\+v2k$|-timescale=)/.test(text)) continue;
    else if (/^[-+]/.test(text)) warn({ message: `'${text}' is an option of another tool, and is ignored`, location });
    else if (existsSync(pathOf(text))) list.files.push(pathOf(text));
    else
      throw inputError(
        `there is no file '${text}'`,
        location,
        'Paths are relative to the current folder or to the list.',
      );
  }
}

const WORD_OR_COMMENT = /\/\*[\s\S]*?\*\/|(?:\/\/|#).*|((?:"[^"\n]*"|\S)+)/g;

function wordsIn(file: string): Word[] {
  const text = readText(file);
  const words: Word[] = [];
  let [line, counted] = [1, 0];
  for (const { 1: word, index } of text.matchAll(WORD_OR_COMMENT)) {
    for (; counted < index; counted++) if (text[counted] === '\n') line++;
    if (!word) continue;
    // The quotes in the value of a macro belong to it.
    const unquoted = /^(\+define\+|-D).*=/.test(word) ? word.replaceAll('\\"', '"') : word.replaceAll('"', '');
    words.push({ text: expandVariables(unquoted, { file, line }), location: { file, line } });
  }
  return words;
}

function expandVariables(word: string, location: Location): string {
  return word.replace(/\$\{(\w+)\}|\$\((\w+)\)|\$(\w+)|%(\w+)%/g, (_, ...names: (string | undefined)[]) => {
    const name = names.find(Boolean) ?? '';
    const value = process.env[name];
    if (value === undefined)
      throw inputError(`the variable ${name} is not set`, location, 'Set it in the environment.');
    return value;
  });
}
