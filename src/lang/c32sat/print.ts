// An expression as text, with each of its top-level logical operators on a line of its own.
import { type Node, precedenceOf } from './parse.ts';

export const isConnective = ({ text }: Node): boolean => ['&&', '||', '=>', '<=>'].includes(text);

const rankOf = ({ text, operands }: Node): number =>
  operands.length === 0 ? Infinity : precedenceOf(text, operands.length);

export function printC32sat(nodes: readonly Node[]): string {
  const root = nodes[nodes.length - 1];
  const spine = new Set<Node>();
  for (let node = root; isConnective(node) && node.text === root.text; [node] = node.operands) spine.add(node);
  const texts = new Map<Node, string>();
  for (const node of nodes) {
    const { text, operands } = node;
    const [a, b, c] = operands.map((operand, i) => {
      const chains = i === 0 && operands.length === 2 && rankOf(operand) === rankOf(node);
      const isBare = chains || operand.operands.length < Math.min(2, operands.length);
      return isBare ? texts.get(operand) : `(${texts.get(operand)})`;
    });
    const gap = spine.has(node) ? '\n' : ' ';
    texts.set(node, [text, `${text}${a}`, `${a}${gap}${text}${gap}${b}`, `${a} ? ${b} : ${c}`][operands.length]);
  }
  return `${texts.get(root)}\n`;
}
