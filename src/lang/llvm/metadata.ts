// Parses one node of metadata when it is first asked for.
import { fromUtf8, type Module } from './ir.ts';
import { Scanner, unquote } from './scanner.ts';

export interface Node {
  /** Such as `DILocation`; empty for a plain list. */
  kind: string;
  /** Each a word, a number, the text of a string, or the name of another node. */
  fields: Record<string, string | undefined>;
  items: string[];
}

const NOTHING: Node = { kind: '', fields: {}, items: [] };

export type NodeReader = (name: string | undefined) => Node;

export function nodeReader(module: Module): NodeReader {
  const nodes = new Map<string | undefined, Node>();
  return (name) => {
    const known = nodes.get(name);
    if (known) return known;
    const text = name && module.metadata.get(name);
    const node = text ? parseNode(text) : NOTHING;
    nodes.set(name, node);
    return node;
  };
}

function parseNode(text: string): Node {
  const scanner = new Scanner(text);
  scanner.accept('distinct');
  const node: Node = { kind: scanner.next().slice(1), fields: {}, items: [] };
  const closer = scanner.next() === '{' ? '}' : ')';
  while (!scanner.accept(closer)) {
    const key = scanner.next();
    if (!scanner.accept(':')) node.items.push(key);
    else node.fields[key] = scanner.token[0] === '"' ? fromUtf8(unquote(scanner.next())) : words(scanner, closer);
    scanner.accept(',');
  }
  return node;
}

/** A value of several tokens, such as `DIFlagPublic | DIFlagBitField`. */
function words(scanner: Scanner, closer: string): string {
  let text = '';
  while (scanner.token !== ',' && scanner.token !== closer) {
    text += scanner.token;
    scanner.skip();
  }
  return text;
}
