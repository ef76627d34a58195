import type { Binding } from './tensorflow-doubles';
import { tf, type Tensor } from './tensors';
import { Graph, type Node } from './tensors-graph';
import { Program } from './tensors-program';
import { simplify } from './tensors-simplify';

/**
 * A small network's step is hundreds of small operations, and TensorFlow.js spends longer on each than its kernel does.
 * So the calls that a step makes to the addon are recorded, simplified, and from then on made directly.
 */

interface NativeBackend {
  binding: Binding;
  /** Uploads those that are not yet on the addon. */
  getInputTensorIds(tensors: Tensor[]): number[];
}

let recorder: Recorder | undefined;
let isFilling = false;

/** A tensor whose values differ from one run of a `Repeated` to the next. `fill` must return a new array each time. */
export function feed(shape: number[], fill: () => Float32Array): Tensor {
  isFilling = true;
  try {
    const tensor = tf.tensor(fill(), shape);
    recorder?.markFeed(tensor, fill);
    return tensor;
  } finally {
    isFilling = false;
  }
}

/** Says that the work in hand depends on something other than its feeds, and so must be run afresh each time. */
export function forbidReplay(): void {
  if (recorder && !isFilling) recorder.isReplayable = false;
}

/** The values of some tensors, with everything made on the way disposed of. */
export function evaluate(work: () => Tensor[]): Float32Array[] {
  let values: Float32Array[] = [];
  tf.tidy(() => void (values = work().map((tensor) => tensor.dataSync() as Float32Array)));
  return values;
}

/**
 * Tensor work that is done many times over, with only its feeds changing. It is replayed once two runs have made the
 * same calls. It runs afresh each time on WebAssembly, or if it reads back a tensor that depends on a feed.
 */
export class Repeated {
  private program?: Program;
  private signature?: string;
  private mayReplay = tf.getBackend() === 'tensorflow';

  constructor(private readonly work: () => Tensor[]) {}

  get isReplayed(): boolean {
    return this.program !== undefined;
  }

  run(): Float32Array[] {
    // Work nested in a recording must be seen by it, so it neither records nor replays.
    if (recorder || !this.mayReplay) return evaluate(this.work);
    if (this.program) return this.program.run();

    const backend = tf.backend() as unknown as NativeBackend;
    const recording = new Recorder(backend);
    let outputs: Node[] = [];
    const values = evaluate(() => {
      const tensors = recording.during(this.work);
      outputs = recording.outputs;
      return tensors;
    });
    const { signature } = recording.graph;
    this.mayReplay = recording.isReplayable && (this.signature ?? signature) === signature;
    if (this.mayReplay && this.signature !== undefined) {
      const simpler = simplify(recording.graph, outputs);
      this.program = new Program(backend.binding, simpler.graph, simpler.outputs);
    }
    this.signature = signature;
    return values;
  }

  dispose(): void {
    this.program?.dispose();
    this.program = undefined;
  }
}

class Recorder {
  readonly graph = new Graph();
  outputs: Node[] = [];
  isReplayable = true;
  private readonly nodes = new Map<number, Node>();
  private nextFill?: () => Float32Array;

  constructor(private readonly backend: NativeBackend) {}

  during(work: () => Tensor[]): Tensor[] {
    const { backend } = this;
    const { binding } = backend;
    backend.binding = this.listeningTo(binding);
    listen(this);
    try {
      const tensors = work();
      this.outputs = backend.getInputTensorIds(tensors).map((handle) => this.nodeOf(handle));
      return tensors;
    } finally {
      backend.binding = binding;
      listen(undefined);
    }
  }

  markFeed(tensor: Tensor, fill: () => Float32Array): void {
    this.nextFill = fill;
    this.backend.getInputTensorIds([tensor]);
    this.nextFill = undefined;
  }

  /** A tensor from before the recording must outlive the replays, as it would have to without them. */
  private nodeOf(handle: number): Node {
    return this.nodes.get(handle) ?? this.graph.add({ kind: 'external', handle, shape: [NaN], dtype: NaN });
  }

  private listeningTo(binding: Binding): Binding {
    const createTensor: Binding['createTensor'] = (given, dtype, values) => {
      const [shape, fill] = [[...given], this.nextFill];
      const handle = binding.createTensor(shape, dtype, values);
      const source = fill ? ({ kind: 'feed', fill } as const) : ({ kind: 'constant', values: values.slice() } as const);
      this.nodes.set(handle, this.graph.add({ ...source, shape, dtype }));
      return handle;
    };
    const executeOp: Binding['executeOp'] = (name, attributes, handles, count) => {
      const results = binding.executeOp(name, attributes, handles, count);
      if (/Random|Multinomial|Truncated/.test(name)) this.isReplayable = false;
      const inputs = handles.map((handle) => this.nodeOf(handle));
      const call = { kind: 'operation', name, attributes, inputs, outputCount: count } as const;
      results.forEach(({ id, shape, dtype }, output) =>
        this.nodes.set(id, this.graph.add({ ...call, output, shape, dtype })),
      );
      return results;
    };
    const tensorDataSync: Binding['tensorDataSync'] = (handle) => {
      if (this.nodes.get(handle)?.varies) this.isReplayable = false;
      return binding.tensorDataSync(handle);
    };
    const own = {
      createTensor,
      executeOp,
      tensorDataSync,
      deleteTensor: (handle: number) => binding.deleteTensor(handle),
    };
    return Object.create(binding, Object.getOwnPropertyDescriptors(own)) as Binding;
  }
}

function listen(next: Recorder | undefined): void {
  recorder = next;
}
