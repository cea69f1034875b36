// Checks a report against the published schema, which uses few of JSON Schema's keywords. It is stricter than the
// schema in one way: a field that the schema does not describe is a fault.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../src/base/package.ts';

const schema = JSON.parse(readFileSync(packagePath('docs', 'report.schema.json'), 'utf8'));

const typeOf = (value) =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : Number.isInteger(value) ? 'integer' : typeof value;

/** Each gives whether the value conforms, or a list of faults. */
const keywords = {
  $ref: (path, value, at) => faultsOf(value, schema.$defs[path.split('/').at(-1)], at),
  anyOf: (choices, value, at) => {
    const faults = choices.map((choice) => faultsOf(value, choice, at));
    return faults.some(({ length }) => length === 0) || faults.flat();
  },
  type: (types, value) => [types].flat().includes(typeOf(value)),
  const: (only, value) => value === only,
  enum: (values, value) => values.includes(value),
  minimum: (least, value) => value === null || value >= least,
  maxItems: (most, value) => value?.length <= most,
  pattern: (pattern, value) => new RegExp(pattern).test(value),
  required: (names, value) => names.every((name) => Object.hasOwn(value ?? {}, name)),
  items: (item, value, at) => Array.from(value ?? []).flatMap((each, k) => faultsOf(each, item, `${at}[${k}]`)),
  properties: (fields, value, at) =>
    Object.entries(value ?? {}).flatMap(([name, field]) =>
      fields[name] ? faultsOf(field, fields[name], `${at}.${name}`) : `${at}.${name}: not described`,
    ),
};

export function faultsOf(
  value,
  { $schema: _version, $defs: _defs, title: _title, description: _text, ...rules } = schema,
  at = 'report',
) {
  return Object.entries(rules).flatMap(([keyword, argument]) => {
    const outcome = keywords[keyword](argument, value, at);
    return outcome === true ? [] : outcome || `${at}: ${keyword}`;
  });
}
