// Damages an input, by bytes and by tokens. Tokens from the other seeds keep many of the results nearly valid.
const TOKEN = /\w+|\s+|[^\w\s]/g;
const NUMBERS = '0 1 2 -1 31 32 64 65 255 1000 65536 2147483648 4294967296 9007199254740993 1e999'.split(' ');
const ODDITIES = [
  '\0',
  '\xff',
  '\r',
  '\x1b',
  '"',
  "'",
  '\\',
  '|',
  '/*',
  '__proto__',
  'constructor',
  'null',
  '9'.repeat(400),
];

/** Texts are Latin-1, one character a byte. */
export function mutator(seeds, { below, pick }) {
  const words = [...new Set(seeds.flatMap((seed) => seed.match(TOKEN) ?? []))];
  const stretchOf = (tokens) => {
    const start = below(tokens.length);
    return tokens.slice(start, start + 1 + below(12));
  };
  const changes = [
    () => '',
    () => pick(words),
    () => pick(words),
    (token) => (/^\d/.test(token) ? pick(NUMBERS) : `${token}${pick(words)}`),
    (token) => (/^\d+$/.test(token) ? String(Number(token) + below(5) - 2) : pick(NUMBERS)),
    (token) => token + pick(ODDITIES),
    (token) => token.slice(1) + String.fromCharCode(below(256)),
    (token) => token + stretchOf(pick(seeds).match(TOKEN)).join(''),
    (token, tokens) =>
      token +
      stretchOf(tokens)
        .join('')
        .repeat(pick([1, 1, 2, 3, 50, 5000])),
  ];
  return () => {
    const tokens = pick(seeds).match(TOKEN);
    for (let count = 1 + below(2) * below(4); count > 0; count--) {
      const at = below(tokens.length);
      tokens[at] = pick(changes)(tokens[at], tokens).slice(0, 100_000);
    }
    return tokens.slice(0, below(20) === 0 ? below(tokens.length) : undefined).join('');
  };
}
