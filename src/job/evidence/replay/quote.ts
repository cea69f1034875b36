// The user's names and messages as they may stand in generated code. Whatever they hold, they stay text.

/** A string literal of C or of Verilog. Octal escapes are the ones that both have. */
export function stringLiteral(text: string): string {
  const spell = (byte: number): string =>
    byte < 32 || byte > 126 || '"\\?`'.includes(String.fromCharCode(byte))
      ? `\\${byte.toString(8).padStart(3, '0')}`
      : String.fromCharCode(byte);
  return `"${Array.from(Buffer.from(oneLine(text)), spell).join('')}"`;
}

export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** For a comment that ends with its line, and that a backslash could continue. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').replace(/(\\|\?\?\/)\s*$/, '$1.');
}

export const isIdentifier = (name: string): boolean => /^[A-Za-z_][\w$]*$/.test(name);

export function verilogName(name: string): string {
  return isIdentifier(name) ? name : `\\${name.replace(/[^!-~]/g, '_')} `;
}

/** A dotted name such as `lane[2].valid`. */
export function verilogPath(name: string): string {
  const spell = (part: string): string => {
    const [, stem, indices] = /^(.*?)((?:\[-?\d+\])*)$/s.exec(part) as RegExpExecArray;
    return verilogName(stem) + indices;
  };
  return name.split('.').map(spell).join('.');
}

/** A name for a copy of a file, which is safe on any system. */
export function fileName(file: string): string {
  return file.replace(/^.*[\\/]/s, '').replace(/[^\w.-]|^[.-]/g, '_');
}
