import { pipeline } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { constants, createGunzip } from 'node:zlib';
import type { Source } from '../source.ts';

type Bytes = AsyncIterable<Uint8Array>;

// V8 enlarges its young generation by how much survives each collection, so small pieces keep peak memory down.
const PIECE = 8 * 1024;
const SNIFFED_BYTES = 4;

/** The content as pieces of text. */
export async function* decode(content: Source['content']): AsyncGenerator<string> {
  if (typeof content === 'string') {
    for (let at = 0; at < content.length; at += PIECE) yield content.slice(at, at + PIECE);
    return;
  }
  let [head, bytes] = await peek(content);
  if (head[0] === 0x1f && head[1] === 0x8b) [head, bytes] = await peek(gunzip(bytes));
  const write = decoderFor(head);
  for await (const chunk of bytes) {
    for (let at = 0; at < chunk.length; at += PIECE) yield write(chunk.subarray(at, at + PIECE));
  }
}

async function peek(bytes: Bytes): Promise<[head: Uint8Array, all: Bytes]> {
  const iterator = bytes[Symbol.asyncIterator]();
  const taken: Uint8Array[] = [];
  let size = 0;
  while (size < SNIFFED_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    taken.push(next.value);
    size += next.value.length;
  }
  async function* all(): Bytes {
    yield* taken;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [Buffer.concat(taken, Math.min(size, SNIFFED_BYTES)), all()];
}

async function* gunzip(bytes: Bytes): Bytes {
  try {
    // EMR uploads logs that are still being written, so a missing end is normal. Errors surface through the iterator.
    yield* pipeline(bytes, createGunzip({ finishFlush: constants.Z_SYNC_FLUSH }), () => {});
  } catch (error) {
    const isDamaged = error instanceof Error && 'code' in error && String(error.code).startsWith('Z_');
    if (!isDamaged) throw error;
  }
}

function decoderFor([a, b, c, d]: Uint8Array): (bytes: Uint8Array) => string {
  // Without a byte-order mark, UTF-16 shows as a zero beside each ASCII character.
  const isLittle = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0 && d === 0);
  const isBig = (a === 0xfe && b === 0xff) || (a === 0 && b !== 0 && c === 0);
  if (isLittle || isBig) {
    const utf16 = new TextDecoder(isLittle ? 'utf-16le' : 'utf-16be');
    return (bytes) => utf16.decode(bytes, { stream: true });
  }
  const utf8 = new StringDecoder('utf8');
  return (bytes) => utf8.write(bytes);
}
