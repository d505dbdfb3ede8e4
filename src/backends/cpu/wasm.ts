/** A module with one memory, compiled when first needed. */
export class WasmModule {
  private loaded: WebAssembly.Exports | null | undefined;

  /** `assembled` is in base 64. */
  constructor(private readonly assembled: string) {}

  /** Null where there is no WebAssembly SIMD, or a page's policy forbids compiling it. */
  get exports(): WebAssembly.Exports | null {
    if (this.loaded === undefined) {
      try {
        const bytes = Uint8Array.from(atob(this.assembled), (character) => character.charCodeAt(0));
        this.loaded = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
      } catch {
        this.loaded = null;
      }
    }
    return this.loaded;
  }

  /** The memory, grown to hold this many doubles. Growing ends any earlier view. */
  heap(doubles: number): Float64Array {
    const memory = this.exports?.memory as WebAssembly.Memory;
    const missing = 8 * doubles - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / 65536));
    return new Float64Array(memory.buffer);
  }
}
