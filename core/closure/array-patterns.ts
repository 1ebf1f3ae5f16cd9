// V8 takes a nested array pattern, as in `([key, [left, right]]) => ...`, apart with real iterators. That costs more than
// the rest of a join, and makes it allocate pairs that it could otherwise keep in registers.
import type { Pattern } from 'acorn';
import { GENERATED, type Parsed } from './syntax.js';

const [BY_INDEX, AS_WRITTEN] = [`${GENERATED}byIndex`, `${GENERATED}asWritten`];

/**
 * An arrow function with array patterns, as one that reads plain arrays by index and gives anything else, such as a Set
 * or a string, to the function as it was written. Undefined for any other function.
 */
export function withIndexedPatterns({ expression: arrow, text }: Parsed): string | undefined {
  if (arrow.type !== 'ArrowFunctionExpression' || arrow.async) return undefined;
  const textOf = ({ start, end }: { start: number; end: number }): string => text.slice(start, end);
  const arrays: string[] = [];
  const leaves = new Map<string, Pattern>();
  const visit = (pattern: Pattern | null, path: string): void => {
    if (pattern?.type === 'ArrayPattern') {
      arrays.push(path);
      for (const [i, element] of pattern.elements.entries()) visit(element, `${path}[${i}]`);
    } else if (pattern) leaves.set(path, pattern);
  };
  const parameters = arrow.params.map((_, i) => `${GENERATED}${i}`);
  for (const [i, pattern] of arrow.params.entries()) visit(pattern, parameters[i]);
  const patterns = [...leaves.values()];
  if (arrays.length === 0 || !patterns.every(({ type }) => type === 'Identifier' || type === 'ObjectPattern'))
    return undefined;

  // No global is named, since a captured variable may hide it.
  const arePlain = arrays.map((path) => `${path}?.constructor === [].constructor`).join(' && ');
  const choice = `${arePlain} ? ${BY_INDEX}(${[...leaves.keys()]}) : ${AS_WRITTEN}(${parameters})`;
  const body = arrow.expression ? `(${textOf(arrow.body)})` : textOf(arrow.body);
  const byIndex = `(${patterns.map(textOf)}) => ${body}`;
  return `((${BY_INDEX}, ${AS_WRITTEN}) => (${parameters}) => ${choice})(${byIndex}, ${textOf(arrow)})`;
}
