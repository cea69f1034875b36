import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkReadable, decodeText, readText } from '../../src/base/source.ts';
import { project } from '../support/cli.js';

const text = 'module größe;\nendmodule\n';
const utf16 = (content) => Buffer.from(content, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
  ['Latin-1', Buffer.from(text, 'latin1')],
  ['UTF-16LE with a mark', utf16(`\ufeff${text}`)],
  ['UTF-16BE with a mark', utf16(`\ufeff${text}`).swap16()],
  ['UTF-16LE', utf16(text)],
  ['UTF-16BE', utf16(text).swap16()],
  ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
  ['CRLF that was converted twice', Buffer.from(text.replaceAll('\n', '\r\r\n'))],
  ['a closing Ctrl-Z', Buffer.from(`${text}\x1a`)],
  ['files with marks, joined', Buffer.from(`\ufeff${text.replace('\n', '\n\ufeff')}`)],
  ['UTF-32', Buffer.from(Uint32Array.from(`\ufeff${text}`, (character) => character.charCodeAt(0)).buffer)],
])('%s gives the same text', (_, bytes) => {
  expect(decodeText(bytes)).toBe(text);
});

test('a missing file and a folder are input errors', () => {
  const folder = project({});
  expect(() => readText(join(folder, 'none.v'))).toThrow('no such file');
  expect(() => checkReadable(folder)).toThrow('a folder');
});
