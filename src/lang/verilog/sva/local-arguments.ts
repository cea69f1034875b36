// slang's tree leaves out what is passed to a `local` argument of a sequence or property. So before slang sees the text,
// each such argument becomes an ordinary one and a local variable, which is how IEEE 1800 defines it:
//
//     sequence s(local inout int n); (a, n++); endsequence
//     sequence s(untyped n); int n$local = n; ((a, n$local++), n = n$local); endsequence
import type { Edit, Token } from '../slang/mark.ts';

interface LocalArgument {
  name: string;
  direction: string;
  type: string;
}

export function localArgumentEdits(source: string, tokens: Token[]): Edit[] {
  return tokens.flatMap(({ text }, i) => {
    if ((text !== 'sequence' && text !== 'property') || tokens[i + 2]?.text !== '(' || tokens[i + 1].text === '(')
      return [];
    let end = i;
    while (end < tokens.length && tokens[end].text !== ';') end++;
    if (!tokens.slice(i, end).some((token) => token.text === 'local')) return [];
    const last = tokens.findIndex((token, at) => at > end && token.text === `end${text}`);
    return last < 0 ? [] : rewrite(source, tokens.slice(i + 3, end - 1), tokens[end], tokens.slice(end + 1, last));
  });
}

/** Splits at each `separator` that is in no brackets. */
function split(tokens: Token[], separator: string): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += /^'?[([{]$/.test(token.text) ? 1 : /^[)\]}]$/.test(token.text) ? -1 : 0;
    if (depth === 0 && token.text === separator) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts.filter((part) => part.length > 0);
}

const endOf = ({ at, text }: Token): number => at + text.length;

function rewrite(source: string, ports: Token[], semicolon: Token, body: Token[]): Edit[] {
  const edits: Edit[] = [];
  const locals: LocalArgument[] = [];
  let previous: LocalArgument | undefined;
  for (const port of split(ports, ',')) {
    const [words] = split(port, '=');
    const name = words[words.length - 1];
    if (words[0].text === 'local') {
      const directed = /^(input|output|inout)$/.test(words[1]?.text);
      const direction = directed ? words[1].text : 'input';
      const type = source.slice(words[directed ? 2 : 1]?.at, name.at).replace(/\s+/g, ' ');
      previous = { name: name.text, direction, type };
      const dropped = direction === 'input' ? words.slice(0, directed ? 2 : 1) : words.slice(0, -1);
      for (const { at, text } of dropped) edits.push({ at, remove: text.length, insert: '' });
      // slang takes `untyped` in a list of ports only after an attribute.
      if (direction !== 'input') edits.push({ at: name.at, insert: '(* bitproof_local *) untyped ' });
    } else previous = words.length === 1 && previous ? { ...previous, name: name.text } : undefined;
    if (previous) locals.push(previous);
  }
  const declarations = locals.map(
    ({ name, direction, type }) => ` ${type} ${name}$local${direction === 'output' ? '' : ` = ${name}`};`,
  );
  edits.push({ at: semicolon.at, remove: 1, insert: `;${declarations.join('')}` });
  return [...edits, ...bodyEdits(body, locals)];
}

function bodyEdits(body: Token[], locals: LocalArgument[]): Edit[] {
  const edits: Edit[] = body
    .filter(({ text }, i) => body[i - 1]?.text !== '.' && locals.some(({ name }) => name === text))
    .map((token) => ({ at: endOf(token), insert: '$local' }));
  const results = locals
    .filter(({ direction }) => direction !== 'input')
    .map(({ name }) => `, ${name} = ${name}$local`);
  const sequence = split(body, ';').at(-1);
  if (results.length === 0 || !sequence) return edits;
  const close = { at: endOf(sequence[sequence.length - 1]), insert: `${results.join('')})` };
  return [...edits, { at: sequence[0].at, insert: '(' }, close];
}
