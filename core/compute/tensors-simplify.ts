import type { Graph, Node } from './tensors-graph';

export function simplify(graph: Graph, outputs: Node[]): { graph: Graph; outputs: Node[] } {
  return { graph, outputs };
}
