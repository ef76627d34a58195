/**
 * Plain data as JSON and one block of arrays, bit for bit. What JSON lacks is written as an object with a `$type`:
 * see docs/studies.md. Arrays are little-endian, as is every processor that Electron runs on.
 */

const ARRAY_TYPES = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int8: Int8Array,
  uint8: Uint8Array,
};

type ArrayType = keyof typeof ARRAY_TYPES;

export interface Encoded {
  json: string;
  /** To be written end to end. They are views of the originals, not copies. */
  arrays: Uint8Array[];
}

export function encodeData(root: unknown): Encoded {
  const arrays: Uint8Array[] = [];
  const written = new Map<ArrayBufferView, object>();
  let offset = 0;

  function encodeArray(array: ArrayBufferView): object {
    const type = (Object.keys(ARRAY_TYPES) as ArrayType[]).find((name) => array instanceof ARRAY_TYPES[name]);
    if (!type) throw new Error(`a study cannot hold a ${array.constructor.name}`);
    const reference = { $type: type, offset, length: array.byteLength / ARRAY_TYPES[type].BYTES_PER_ELEMENT };
    arrays.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    offset += array.byteLength;
    written.set(array, reference);
    return reference;
  }

  function encode(value: unknown): unknown {
    if (value === undefined) return { $type: 'undefined' };
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return { $type: 'number', text: '-0' };
      return Number.isFinite(value) ? value : { $type: 'number', text: String(value) };
    }
    if (ArrayBuffer.isView(value)) return written.get(value) ?? encodeArray(value);
    if (Array.isArray(value)) return Array.from(value, encode);
    if (value instanceof Map || value instanceof Set) {
      return { $type: value instanceof Map ? 'map' : 'set', items: Array.from(value as Iterable<unknown>, encode) };
    }
    const kind = Object.prototype.toString.call(value);
    if (kind !== '[object Object]') throw new Error(`a study cannot hold ${kind}`);
    const items = Object.entries(value).flatMap(([key, item]) => (item === undefined ? [] : [[key, encode(item)]]));
    // A column may be named anything, and names become keys.
    return Object.hasOwn(value, '$type') ? { $type: 'object', items } : Object.fromEntries(items);
  }

  return { json: JSON.stringify(encode(root)), arrays };
}

/** Throws where the text does not fit the block. */
export function decodeData(json: string, block: Uint8Array): unknown {
  const read = new Map<string, ArrayBufferView>();
  let bytesLeft = block.length;

  function decodeArray(type: ArrayType, offset: number, length: number): ArrayBufferView {
    const key = [type, offset, length].join();
    // Empty arrays can lie at one offset without being the same array.
    if (length === 0 || !read.has(key)) {
      const size = length * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
      bytesLeft -= size;
      const isCount = (count: number): boolean => Number.isSafeInteger(count) && count >= 0;
      if (![offset, length].every(isCount) || offset + size > block.length || bytesLeft < 0) {
        throw new RangeError('an array lies outside its block');
      }
      const array = new ARRAY_TYPES[type](length);
      new Uint8Array(array.buffer).set(block.subarray(offset, offset + size));
      read.set(key, array);
    }
    return read.get(key)!;
  }

  function decode(value: unknown): unknown {
    if (value === null || typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map(decode);
    if (!Object.hasOwn(value, '$type')) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, decode(item)]));
    }
    const tagged = value as { $type: string; text: string; items: unknown[]; offset: number; length: number };
    const pairs = (): [string, unknown][] => tagged.items.map(decode) as [string, unknown][];
    switch (tagged.$type) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(tagged.text);
      case 'set':
        return new Set(tagged.items.map(decode));
      case 'map':
        return new Map(pairs());
      case 'object':
        return Object.fromEntries(pairs());
      default:
        if (!Object.hasOwn(ARRAY_TYPES, tagged.$type)) throw new TypeError('a value is of no known type');
        return decodeArray(tagged.$type as ArrayType, tagged.offset, tagged.length);
    }
  }

  return decode(JSON.parse(json));
}
