import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { LazyBody } from '../../test/simulation/aws/s3/bucket.ts';
import { seededRandom } from '../../test/simulation/aws/time/random.ts';

const GIGABYTE = 2 ** 30;
const BLOCK = 4 * 2 ** 20;

export function largeArtifact(): LazyBody {
  return repeated(Buffer.alloc(BLOCK, 'jar'), GIGABYTE / BLOCK, Buffer.alloc(0));
}

/** A gigabyte of a real Spark log, with errors that the job survived. Only its last lines say why it died. */
export function largeLog(isGzipped: boolean): LazyBody {
  const random = seededRandom(1);
  const survived = recordedLog('survived');
  // With other digits in each copy, so that it compresses no better than a real log.
  const copies = Array.from({ length: Math.ceil(BLOCK / survived.length) }, () =>
    survived.replace(/\d/g, () => String(Math.floor(random() * 10))),
  );
  const block = Buffer.from(copies.join(''));
  const pack = (text: Buffer): Buffer => (isGzipped ? gzipSync(text) : text);
  return repeated(pack(block), Math.ceil(GIGABYTE / block.length), pack(Buffer.from(recordedLog('out-of-memory'))));
}

function recordedLog(name: string): string {
  const file = new URL(`../../test/diagnosis/fixtures/${name}.stderr.gz`, import.meta.url);
  return gunzipSync(readFileSync(file)).toString();
}

/** It is read in ranges that are smaller than a block. */
function repeated(block: Buffer, times: number, ending: Buffer): LazyBody {
  const [middle, last] = [Buffer.concat([block, block]), Buffer.concat([block, ending])];
  return {
    size: block.length * times + ending.length,
    read(start, end) {
      const index = Math.min(Math.floor(start / block.length), times - 1);
      return (index === times - 1 ? last : middle).subarray(start - index * block.length, end - index * block.length);
    },
  };
}
