import type { Steps } from '../steps.js';
import type { Kernels, Pointer } from './exports.js';
import { Heap } from './heap.js';

/** Float64 numbers in the kernels' memory. */
export class Block {
  readonly pointer: Pointer;
  readonly length: number;
  readonly #heap: Heap;
  #base: Float64Array | undefined;
  #view!: Float64Array;

  constructor(heap: Heap, length: number) {
    this.#heap = heap;
    this.length = length;
    this.pointer = heap.allocate(8 * length);
  }

  /** A view, which any later allocation or `yield` may invalidate: ask again after those. */
  get values(): Float64Array {
    if (this.#base !== this.#heap.f64) {
      this.#base = this.#heap.f64;
      this.#view = this.#base.subarray(this.pointer / 8, this.pointer / 8 + this.length);
    }
    return this.#view;
  }

  /** The same memory as int32 numbers, with the same lifetime as `values`. */
  get integers(): Int32Array {
    return this.#heap.i32.subarray(this.pointer / 4, this.pointer / 4 + this.length);
  }

  /** The address of entry `index`. */
  at(index: number): Pointer {
    return this.pointer + 8 * index;
  }
}

/** The kernels, and the memory that one piece of work holds in them. */
export class Workspace {
  readonly #heap = Heap.enter();
  readonly #blocks = new Set<Block>();
  readonly kernels: Kernels = this.#heap.kernels;

  /** Room for `length` numbers, holding whatever was there before. */
  allocate(length: number): Block {
    const block = new Block(this.#heap, length);
    this.#blocks.add(block);
    return block;
  }

  zeros(length: number): Block {
    const block = this.allocate(length);
    block.values.fill(0);
    return block;
  }

  /** `values` must not be a view of the kernels' memory. */
  upload(values: Float64Array): Block {
    const block = this.allocate(values.length);
    block.values.set(values);
    return block;
  }

  free(block: Block): void {
    if (this.#blocks.delete(block)) this.#heap.free(block.pointer);
  }

  release(): void {
    for (const block of this.#blocks) this.#heap.free(block.pointer);
    this.#blocks.clear();
    this.#heap.leave();
  }
}

export function withWorkspace<T>(work: (workspace: Workspace) => T): T {
  const workspace = new Workspace();
  try {
    return work(workspace);
  } finally {
    workspace.release();
  }
}

/** The same for stepwise work. The memory is released also when the caller stops early. */
export function* stepsWithWorkspace<T>(work: (workspace: Workspace) => Steps<T>): Steps<T> {
  const workspace = new Workspace();
  try {
    return yield* work(workspace);
  } finally {
    workspace.release();
  }
}
