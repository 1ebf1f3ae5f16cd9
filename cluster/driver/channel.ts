import { execFileSync } from 'node:child_process';
import { constants, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { decodeMessage, encodeMessage, type Message } from '../wire.js';

/** Two named pipes in a private folder, to and from Spark's driver. They never keep Node alive. */
export class Channel {
  /** That for requests, and that for replies. */
  readonly paths: readonly string[];
  private readonly requests: Socket;
  private readonly replies: Socket;
  private decoder = decodeMessage();
  private step = this.decoder.next();
  private filled = 0;

  constructor(
    folder: string,
    private readonly onMessage: (message: Message) => void,
  ) {
    this.paths = ['requests', 'replies'].map((name) => join(folder, name));
    execFileSync('mkfifo', ['-m', '600', ...this.paths], { env: { PATH: `${process.env.PATH}:/usr/bin:/bin` } });
    // Opened both ways, which does not wait for the other end.
    const [requests, replies] = this.paths.map((path) => openSync(path, constants.O_RDWR));
    this.requests = new Socket({ fd: requests, readable: false }).unref();
    this.replies = new Socket({ fd: replies, writable: false }).unref().on('data', (data) => this.take(data));
  }

  send(kind: number, id: number, fields: readonly Uint8Array[] = []): void {
    if (this.requests.destroyed) return;
    this.requests.cork();
    for (const piece of encodeMessage(kind, id, fields)) this.requests.write(piece);
    this.requests.uncork();
  }

  close(): void {
    this.requests.destroy();
    this.replies.destroy();
  }

  private take(data: Buffer): void {
    for (let at = 0; ; ) {
      const { done, value } = this.step;
      if (done) {
        this.decoder = decodeMessage();
        this.onMessage(value);
      } else {
        const count = data.copy(value, this.filled, at);
        at += count;
        this.filled += count;
        if (this.filled < value.length) return;
      }
      this.filled = 0;
      this.step = this.decoder.next();
    }
  }
}
