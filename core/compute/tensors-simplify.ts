import { Graph, needed, type Node, type Operation } from './tensors-graph';

/** The same results, up to rounding, from fewer and cheaper operations. */
export function simplify(graph: Graph, outputs: Node[]): { graph: Graph; outputs: Node[] } {
  const rewriter = new Rewriter();
  const images = new Map<Node, Node>();
  const imageOf = (node: Node): Node => images.get(node) as Node;
  const used = new Set(needed(graph, outputs));
  for (const node of graph.nodes) {
    if (node.kind !== 'operation') images.set(node, rewriter.graph.add(node));
    else if (used.has(node)) images.set(node, rewriter.rewrite({ ...node, inputs: node.inputs.map(imageOf) }));
  }
  return { graph: rewriter.graph, outputs: outputs.map(imageOf) };
}

const is = (node: Node, name: string): node is Operation => node.kind === 'operation' && node.name === name;
const sameShape = (a: readonly number[], b: readonly number[]): boolean => String(a) === String(b);
const isAll = (node: Node, value: number): boolean =>
  node.kind === 'constant' && node.values.every((entry) => entry === value);

function broadcast(a: readonly number[], b: readonly number[]): number[] {
  const rank = Math.max(a.length, b.length);
  return Array.from({ length: rank }, (_, axis) => Math.max(a.at(axis - rank) ?? 1, b.at(axis - rank) ?? 1));
}

class Rewriter {
  readonly graph = new Graph();

  rewrite(node: Operation): Node {
    const { name, inputs, shape } = node;
    const [first, second] = inputs;
    // The shape of a tensor from outside the recording is not known.
    if (inputs.some(({ kind }) => kind === 'external')) return this.graph.add(node);

    if (name === 'Cast' && first.dtype === node.dtype) return first;
    if (name === 'Reshape') {
      if (is(first, 'Reshape')) return this.rewrite({ ...node, inputs: [first.inputs[0], second] });
      if (sameShape(first.shape, shape)) return first;
    }
    if (name === 'Mul') {
      for (const [a, b] of [inputs, [second, first]]) {
        if (isAll(b, 1) && sameShape(a.shape, shape)) return a;
        // The gradient of a sum is spread out by a product with ones, which the next product would do anyway.
        if (is(a, 'Mul') && isAll(a.inputs[1], 1) && sameShape(broadcast(a.inputs[0].shape, b.shape), shape)) {
          return this.rewrite({ ...node, inputs: [a.inputs[0], b] });
        }
      }
    }
    if (name === 'Add' || name === 'AddV2') {
      if (isAll(second, 0) && sameShape(first.shape, shape)) return first;
      if (first.shape.length > 1 && sameShape(second.shape, first.shape.slice(-1))) {
        return this.graph.add({ ...node, name: 'BiasAdd' });
      }
    }
    if (name === 'BatchMatMulV2' && shape.length === 2) {
      const renamed = new Map([
        ['adj_x', 'transpose_a'],
        ['adj_y', 'transpose_b'],
      ]);
      const attributes = node.attributes.map((each) => ({ ...each, name: renamed.get(each.name) ?? each.name }));
      return this.graph.add({ ...node, name: 'MatMul', attributes });
    }
    return this.graph.add(node);
  }
}
