import type { Binding } from './tensorflow-doubles';
import { needed, type Graph, type Node, type Operation } from './tensors-graph';

/** A graph, ready to run on the addon with no TensorFlow.js between. Holds its constants until it is disposed of. */
export class Program {
  private readonly handles: Int32Array;
  private readonly held: number[] = [];
  /** All of them, since even an unused one takes its turn of the random numbers. */
  private readonly feeds: { node: Node & { kind: 'feed' }; isUsed: boolean }[];
  /** `spent` are the nodes that nothing later reads. Freeing them at once keeps the work in the processor's cache. */
  private readonly steps: { node: Operation; inputs: number[]; spent: number[] }[] = [];

  constructor(
    private readonly binding: Binding,
    graph: Graph,
    private readonly outputs: readonly Node[],
  ) {
    const nodes = needed(graph, outputs);
    this.handles = new Int32Array(graph.nodes.length).fill(-1);
    this.feeds = graph.nodes.flatMap((node) => (node.kind === 'feed' ? [{ node, isUsed: nodes.includes(node) }] : []));
    for (const node of nodes) {
      if (node.kind === 'external') this.handles[node.index] = node.handle;
      else if (node.kind === 'constant') this.hold(node, binding.createTensor(node.shape, node.dtype, node.values));
      else if (node.kind === 'operation') {
        const inputs = node.inputs.map(() => 0);
        if (node.varies) this.steps.push({ node, inputs, spent: [] });
        else this.hold(node, this.execute(node, inputs));
      }
    }
    const seen = new Set(outputs);
    for (const { node, spent } of [...this.steps].reverse()) {
      for (const input of node.inputs) {
        if (input.varies && !seen.has(input)) spent.push(input.index);
        seen.add(input);
      }
    }
  }

  run(): Float32Array[] {
    const { binding, handles } = this;
    try {
      for (const { node, isUsed } of this.feeds) {
        const values = node.fill();
        if (isUsed) handles[node.index] = binding.createTensor(node.shape, node.dtype, values);
      }
      for (const { node, inputs, spent } of this.steps) {
        handles[node.index] = this.execute(node, inputs);
        for (const index of spent) this.free(index);
      }
      return this.outputs.map(({ index }) => binding.tensorDataSync(handles[index]) as Float32Array);
    } finally {
      for (const { node } of this.feeds) this.free(node.index);
      for (const { node } of this.steps) this.free(node.index);
    }
  }

  dispose(): void {
    for (const handle of this.held.splice(0)) this.binding.deleteTensor(handle);
  }

  private hold(node: Node, handle: number): void {
    this.held.push((this.handles[node.index] = handle));
  }

  private execute(node: Operation, inputs: number[]): number {
    for (let place = 0; place < inputs.length; place++) inputs[place] = this.handles[node.inputs[place].index];
    return this.binding.executeOp(node.name, node.attributes, inputs, 1)[0].id;
  }

  private free(index: number): void {
    if (this.handles[index] < 0) return;
    this.binding.deleteTensor(this.handles[index]);
    this.handles[index] = -1;
  }
}
