import type { Binding } from './tensorflow-doubles';
import { callOf, needed, type Graph, type Node, type Operation } from './tensors-graph';

interface Call {
  node: Operation;
  /** Room for the inputs' handles. */
  inputs: number[];
  /** For each output, the node that wants it. */
  targets: (number | undefined)[];
  /** The nodes that nothing later reads. Freeing them at once keeps the work in the processor's cache. */
  spent: number[];
}

/** A graph, ready to run on the addon with no TensorFlow.js between. Holds its constants until it is disposed of. */
export class Program {
  private readonly handles: Int32Array;
  private readonly held: number[];
  private readonly passing: number[];
  /** All of them, since even an unused one takes its turn of the random numbers. */
  private readonly feeds: { node: Node & { kind: 'feed' }; isUsed: boolean }[];
  private readonly steps: Call[];

  constructor(
    private readonly binding: Binding,
    graph: Graph,
    private readonly outputs: readonly Node[],
  ) {
    const nodes = needed(graph, outputs);
    this.handles = new Int32Array(graph.nodes.length).fill(-1);
    this.feeds = graph.nodes.flatMap((node) => (node.kind === 'feed' ? [{ node, isUsed: nodes.includes(node) }] : []));
    this.held = nodes.filter(({ varies, kind }) => !varies && kind !== 'external').map(({ index }) => index);
    this.passing = nodes.filter(({ varies }) => varies).map(({ index }) => index);
    const calls = new Map<string, Call>();
    for (const node of nodes) {
      if (node.kind === 'external') this.handles[node.index] = node.handle;
      if (node.kind === 'constant')
        this.handles[node.index] = binding.createTensor(node.shape, node.dtype, node.values);
      if (node.kind !== 'operation') continue;
      const call = calls.get(callOf(node)) ?? { node, inputs: node.inputs.map(() => 0), targets: [], spent: [] };
      call.targets[node.output] = node.index;
      calls.set(callOf(node), call);
    }
    for (const call of calls.values()) if (!call.node.varies) this.execute(call);
    this.steps = [...calls.values()].filter(({ node }) => node.varies);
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
      for (const call of this.steps) this.execute(call);
      return this.outputs.map(({ index }) => binding.tensorDataSync(handles[index]) as Float32Array);
    } finally {
      for (const index of this.passing) this.free(index);
    }
  }

  dispose(): void {
    for (const index of this.held) this.free(index);
  }

  private execute({ node, inputs, targets, spent }: Call): void {
    const { binding, handles } = this;
    for (let place = 0; place < inputs.length; place++) inputs[place] = handles[node.inputs[place].index];
    binding.executeOp(node.name, node.attributes, inputs, node.outputCount).forEach(({ id }, output) => {
      const target = targets[output];
      if (target === undefined) binding.deleteTensor(id);
      else handles[target] = id;
    });
    for (const index of spent) this.free(index);
  }

  private free(index: number): void {
    if (this.handles[index] < 0) return;
    this.binding.deleteTensor(this.handles[index]);
    this.handles[index] = -1;
  }
}
