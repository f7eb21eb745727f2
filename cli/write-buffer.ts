const SIZE = 0x20000;

/** UTF-8 needs at most this many bytes for one UTF-16 unit. */
const MOST_BYTES_PER_UNIT = 3;

/** Gathers small writes into few large ones, in memory that is used again. */
export class WriteBuffer {
  private readonly bytes = Buffer.allocUnsafeSlow(SIZE);
  private used = 0;

  constructor(private readonly send: (bytes: Uint8Array) => void) {}

  write(output: string | Uint8Array): void {
    const most = typeof output === 'string' ? MOST_BYTES_PER_UNIT * output.length : Infinity;
    if (this.used + most > SIZE) this.flush();
    if (typeof output !== 'string') this.send(output);
    else if (most > SIZE) this.send(Buffer.from(output));
    else this.used += this.bytes.write(output, this.used);
  }

  flush(): void {
    const { used } = this;
    this.used = 0;
    if (used > 0) this.send(this.bytes.subarray(0, used));
  }
}
