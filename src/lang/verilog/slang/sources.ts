// The files of a design: those that the user named, those that they include, and those that `-y` supplies.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, extname, isAbsolute, join, parse, resolve } from 'node:path';
import { inputError } from '../../../base/diagnostic.ts';
import { checkLimit } from '../../../base/limits.ts';
import type { Location } from '../../../base/location.ts';
import { readText } from '../../../base/source.ts';
import { type Token, tokenize } from './mark.ts';

export interface Sources {
  /** What slang compiles, in order. */
  files: string[];
  /** Files whose modules are used only where something instantiates them. */
  libraryFiles: string[];
  /** The text of all of these, and of the files that they include. */
  texts: Map<string, string>;
  /** Where each module, interface and package begins. */
  definitions: Map<string, Location>;
}

export interface SourceOptions {
  files: string[];
  /** The folders of `-I`. */
  includes?: string[];
  /** The folders of `-y`, in which module `m` is in `m.v` or `m.sv`. An entry that is a file is a library, as by `-v`. */
  libraries?: string[];
  top?: string;
}

const DEFINES = /^(module|macromodule|interface|package|program|primitive)$/;

export function gatherSources({ files, includes = [], libraries = [], top }: SourceOptions): Sources {
  const sources: Sources = { files: distinct(files), libraryFiles: [], texts: new Map(), definitions: new Map() };
  const words = new Set(top ? [top] : []);
  const folders = [...includes, '.', ...sources.files.map((file) => dirname(file))];
  const read = new Set<string>();
  const add = (file: string): void => {
    if (read.has(resolve(file))) return;
    read.add(resolve(file));
    const text = readText(file);
    sources.texts.set(file, text);
    const tokens = tokenize(text);
    checkNesting(tokens, file);
    for (const [i, { text: word, line }] of tokens.entries()) {
      words.add(word);
      const name = DEFINES.test(word) ? definedName(tokens, i) : undefined;
      if (name && !sources.definitions.has(name)) sources.definitions.set(name, { file, line });
      const included = word === '`include' && findInclude(tokens[i + 1]?.text ?? '', [dirname(file), ...folders]);
      if (included) add(included);
    }
  };
  const addLibrary = (file: string): void => {
    if (!read.has(resolve(file))) sources.libraryFiles.push(file);
    add(file);
  };
  sources.files.forEach(add);
  const missing = libraries.find((path) => !existsSync(path));
  if (missing) throw inputError('no such library folder', { file: missing }, 'Check the path that follows -y.');
  libraries.filter(isFile).forEach(addLibrary);
  const shelved = listLibraries(libraries.filter((path) => !isFile(path)));
  // A Set's iterator also reaches the words that a library file adds.
  for (const word of words) {
    const file = shelved.get(word);
    if (file && !sources.definitions.has(word)) addLibrary(file);
  }
  return sources;
}

/** Counted anew in each statement, because conditional compilation may open one bracket in each of its branches. */
function checkNesting(tokens: Token[], file: string): void {
  let depth = 0;
  for (const { text, line } of tokens) {
    if (/^'?[([{]$/.test(text)) checkLimit('nesting', ++depth, { file, line });
    else if (/^[)\]};]$/.test(text)) depth = text === ';' ? 0 : Math.max(0, depth - 1);
  }
}

function distinct(files: string[]): string[] {
  const seen = new Set<string>();
  return files.filter((file) => !seen.has(resolve(file)) && seen.add(resolve(file)));
}

export const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

function definedName(tokens: Token[], keyword: number): string | undefined {
  if (/^[(,]$/.test(tokens[keyword - 1]?.text ?? '')) return undefined;
  const name = tokens[keyword + 1]?.text;
  return name === 'automatic' || name === 'static' ? tokens[keyword + 2]?.text : name;
}

function findInclude(quoted: string, folders: string[]): string | undefined {
  if (!quoted.startsWith('"')) return undefined;
  const name = quoted.slice(1, -1);
  return (isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))).find(isFile);
}

function listLibraries(folders: string[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const folder of folders) {
    for (const entry of readdirSync(folder).sort()) {
      const { name } = parse(entry);
      if (/^\.s?v$/i.test(extname(entry)) && !files.has(name)) files.set(name, join(folder, entry));
    }
  }
  return files;
}

/** The first line at or after `start` that matches `pattern`, or else `start`. It narrows a module to a statement. */
export function searchFrom(sources: Sources, start: Location | undefined, pattern: RegExp): Location | undefined {
  if (start?.line === undefined) return start;
  const lines = sources.texts.get(start.file)?.split('\n') ?? [];
  for (let i = start.line - 1; i < lines.length; i++) {
    const code = lines[i].replace(/\/\/.*/, '');
    if (pattern.test(code)) return { file: start.file, line: i + 1 };
    if (/\bend(module|interface|package)\b/.test(code)) break;
  }
  return start;
}

/** The line in which each word first stands, from `start` to the end of its module. */
export function firstLines(sources: Sources, { file, line = 1 }: Location): Map<string, number> {
  const found = new Map<string, number>();
  const lines = sources.texts.get(file)?.split('\n') ?? [];
  for (let i = line - 1; i < lines.length; i++) {
    const code = lines[i].replace(/\/\/.*/, '');
    for (const word of code.match(/[\w$]+/g) ?? []) if (!found.has(word)) found.set(word, i + 1);
    if (/\bend(module|interface|package)\b/.test(code)) break;
  }
  return found;
}

/** Matches `word` where it is no part of a longer name, followed by whatever the pattern `after` matches. */
export function wordPattern(word: string, after: string = ''): RegExp {
  return new RegExp(`(?<![\\w$])${word.replace(/\W/g, '\\$&')}(?![\\w$])${after}`);
}
