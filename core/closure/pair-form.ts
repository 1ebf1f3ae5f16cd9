// Most functions of `flatMap` end in `list.map((item) => [key, value])`. Those pairs are all built before the first is
// used, so V8 must allocate each, which takes longer than the rest of a stage.
import type { AnyNode } from 'acorn';
import { withIndexedPatterns } from './array-patterns.js';
import { PAIR_FORM } from './packed.js';
import { GENERATED, type Parsed, parseExpression } from './syntax.js';

const [PAIRS, LIST, MAKE, COUNT, I, ITEM, FORM] = ['pairs', 'list', 'make', 'count', 'i', 'item', 'form'].map(
  (name) => GENERATED + name,
);

/**
 * If an arrow function ends that way: `text`, which makes it, with a second form as its property `PAIR_FORM`. That
 * takes a `PairList` first, does the same in the same order, and may give the list, filled, in place of the pairs.
 */
export function withPairForm(parsed: Parsed, text: string): string {
  const { expression: arrow } = parsed;
  if (arrow.type !== 'ArrowFunctionExpression' || arrow.async) return text;
  const last = arrow.body.type === 'BlockStatement' ? arrow.body.body.at(-1) : arrow.body;
  const call = last?.type === 'ReturnStatement' ? last.argument : last;
  if (!last || call?.type !== 'CallExpression' || call.arguments.length !== 1) return text;
  const { callee } = call;
  if (callee.type !== 'MemberExpression' || callee.computed || !isNamed(callee.property, 'map')) return text;
  const [make] = call.arguments;
  if (make.type !== 'ArrowFunctionExpression' || make.async || !isPair(make.body)) return text;
  const textOf = ({ start, end }: AnyNode): string => parsed.text.slice(start, end);
  const halves = parsed.text.slice(make.body.start + 1, make.body.end - 1);
  // No global is named, since a captured variable may hide it.
  const ending = `{
    const ${LIST} = (${textOf(callee.object)});
    if (${LIST}?.constructor !== [].constructor || ${LIST}.map !== [].map) {
      if (typeof ${LIST}.map !== 'function') ${PAIRS}.refuse(${JSON.stringify(textOf(callee))});
      return ${LIST}.map(${textOf(make)});
    }
    const ${COUNT} = ${LIST}.length;
    const ${MAKE} = (${[I, ...make.params.map(textOf)]}) => ${PAIRS}.put(${I}, ${halves});
    for (let ${I} = 0; ${I} < ${COUNT}; ${I}++) {
      const ${ITEM} = ${LIST}[${I}];
      if (${ITEM} === void 0) return ${PAIRS}.asArray(${LIST}, ${textOf(make)}, ${I}, ${COUNT});
      ${MAKE}(${I}, ${ITEM}, ${I}, ${LIST});
    }
    ${PAIRS}.length = ${COUNT};
    return ${PAIRS};
  }`;
  const body = arrow.expression
    ? ending
    : `${parsed.text.slice(arrow.body.start, last.start)};${ending}${parsed.text.slice(last.end, arrow.body.end)}`;
  const form = `(${[PAIRS, ...arrow.params.map(textOf)]}) => ${body}`;
  const quick = withIndexedPatterns(parseExpression(form)) ?? form;
  return `((${MAKE}, ${FORM}) => (${MAKE}.${PAIR_FORM} = ${FORM}, ${MAKE}))(${text}, ${quick})`;
}

function isNamed(node: AnyNode, name: string): boolean {
  return node.type === 'Identifier' && node.name === name;
}

function isPair(node: AnyNode): boolean {
  if (node.type !== 'ArrayExpression') return false;
  return node.elements.length === 2 && node.elements.every((element) => element && element.type !== 'SpreadElement');
}
