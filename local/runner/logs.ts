import { closeSync, createReadStream, createWriteStream, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import type { Machine } from './launch.ts';
import { upload } from './objects.ts';

type Stream = 'stdout' | 'stderr';

const STREAMS: Stream[] = ['stdout', 'stderr'];
const REFRESH_MS = 2000;
const TAIL_BYTES = 256 * 1024;

/** A work's output. The process writes straight to files, so none of it is held in memory. */
export class Logs {
  readonly descriptors: Record<Stream, number>;
  readonly #folder: string;
  readonly #uploadedSize = new Map<Stream, number>();
  readonly #ended = new AbortController();
  readonly #uploading: Promise<void>;

  constructor(folder: string, destination: string | undefined, machine: Pick<Machine, 's3' | 'progress'>) {
    this.#folder = folder;
    this.descriptors = {
      stdout: openSync(join(folder, 'stdout'), 'a+'),
      stderr: openSync(join(folder, 'stderr'), 'a+'),
    };
    this.#uploading = destination ? this.#uploadUntilEnded(destination, machine) : Promise.resolve();
  }

  writeError(line: string): void {
    if (!this.#ended.signal.aborted) writeSync(this.descriptors.stderr, `${line}\n`);
  }

  tail(stream: Stream): string {
    const { size } = fstatSync(this.descriptors[stream]);
    const buffer = Buffer.alloc(Math.min(size, TAIL_BYTES));
    readSync(this.descriptors[stream], buffer, { position: size - buffer.length });
    return buffer.toString();
  }

  /** Settles once S3 holds all of the output. */
  async close(): Promise<void> {
    this.#ended.abort();
    await this.#uploading;
    for (const stream of STREAMS) closeSync(this.descriptors[stream]);
  }

  async #uploadUntilEnded(destination: string, { s3, progress }: Pick<Machine, 's3' | 'progress'>): Promise<void> {
    const { signal } = this.#ended;
    for (let last = false; !last; ) {
      await sleep(REFRESH_MS, undefined, { signal }).catch(() => {});
      last = signal.aborted;
      try {
        for (const stream of STREAMS)
          await this.#refresh(stream, (file) => upload(s3, file, `${destination}${stream}.gz`));
      } catch (error) {
        // On EMR too, work goes on when its logs cannot be written.
        if (last) progress(`Could not write logs to ${destination}: ${error}`);
      }
    }
  }

  async #refresh(stream: Stream, send: (file: string) => Promise<void>): Promise<void> {
    const { size } = fstatSync(this.descriptors[stream]);
    if (size === this.#uploadedSize.get(stream)) return;
    const file = join(this.#folder, stream);
    // The end is fixed first, or a busy writer would keep the reader going for ever.
    const content = size === 0 ? [] : createReadStream(file, { end: size - 1 });
    await pipeline(content, createGzip({ level: 1 }), createWriteStream(`${file}.gz`));
    await send(`${file}.gz`);
    this.#uploadedSize.set(stream, size);
  }
}
