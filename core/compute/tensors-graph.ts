import { createHash } from 'node:crypto';
import type { Attribute } from './tensorflow-doubles';

export type Values = Float32Array | Int32Array | Uint8Array;

interface Shaped {
  /** Its place among the graph's nodes, which come after their inputs. */
  index: number;
  shape: number[];
  /** TensorFlow's number for the type. */
  dtype: number;
  /** Whether it depends on a feed. What does not is computed once. */
  varies: boolean;
}

/** One output of a call. A call with several, such as a split, has a node for each. */
export interface Operation extends Shaped {
  kind: 'operation';
  name: string;
  attributes: Attribute[];
  inputs: Node[];
  output: number;
  outputCount: number;
}

export function callOf({ name, inputs, attributes }: Fresh<Operation>): string {
  return `${name}(${inputs.map(({ index }) => index)})${JSON.stringify(attributes)}`;
}

export type Node =
  | Operation
  | (Shaped & { kind: 'constant'; values: Values })
  | (Shaped & { kind: 'feed'; fill: () => Float32Array })
  | (Shaped & { kind: 'external'; handle: number });

type Fresh<Kind> = Kind extends Node ? Omit<Kind, 'index' | 'varies'> : never;

/** The calls that some tensor work made to the addon. Equal constants and repeated operations become one node. */
export class Graph {
  readonly nodes: Node[] = [];
  private readonly known = new Map<string, Node>();

  /** Two recordings of work that depends on its feeds alone have the same signature. */
  get signature(): string {
    return [...this.known.keys()].join('\n');
  }

  add(fresh: Fresh<Node>): Node {
    const key = `${fresh.dtype}[${fresh.shape}]${this.identify(fresh)}`;
    let node = this.known.get(key);
    if (node) return node;
    const varies = fresh.kind === 'operation' ? fresh.inputs.some((input) => input.varies) : fresh.kind === 'feed';
    node = { ...fresh, index: this.nodes.length, varies };
    this.nodes.push(node);
    this.known.set(key, node);
    return node;
  }

  private identify(node: Fresh<Node>): string {
    switch (node.kind) {
      case 'feed':
        return `feed ${this.nodes.length}`;
      case 'external':
        return `external ${node.handle}`;
      case 'constant':
        return createHash('sha1').update(node.values).digest('base64');
      case 'operation':
        return `${node.output} of ${callOf(node)}`;
    }
  }
}

/** The nodes on which `outputs` depend, in order. */
export function needed(graph: Graph, outputs: readonly Node[]): Node[] {
  const wanted = new Set(outputs);
  for (const node of [...graph.nodes].reverse()) {
    if (wanted.has(node) && node.kind === 'operation') node.inputs.forEach((input) => wanted.add(input));
  }
  return graph.nodes.filter((node) => wanted.has(node));
}
