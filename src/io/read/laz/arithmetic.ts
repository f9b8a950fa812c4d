// LASzip's adaptive arithmetic decoder, as far as a chunk table needs it. Points are left to laz-perf.

const SHORTEST_INTERVAL = 2 ** 24;
const [SYMBOL_UNIT, BIT_UNIT] = [2 ** 15, 2 ** 13];
const half = (count: number): number => (count + 1) >> 1;

/** `starts` holds where each symbol's interval starts, in parts of `unit`. */
interface Model {
  unit: number;
  starts: number[];
  see(symbol: number): void;
}

function symbolModel(symbols: number): Model {
  let counts = new Array<number>(symbols).fill(1);
  let cycle = (symbols + 6) >> 1;
  let wait = cycle;
  const sum = (): number => counts.reduce((a, b) => a + b);
  const spread = (): number[] => {
    if (sum() > SYMBOL_UNIT) counts = counts.map(half);
    const scale = Math.floor(2 ** 31 / sum());
    let before = 0;
    return counts.map((count) => (scale * ((before += count) - count)) >>> 16);
  };
  return {
    unit: SYMBOL_UNIT,
    starts: spread(),
    see(symbol) {
      counts[symbol]++;
      if (--wait > 0) return;
      this.starts = spread();
      wait = cycle = Math.min((5 * cycle) >> 2, (symbols + 6) << 3);
    },
  };
}

function bitModel(): Model {
  let [zeros, total, cycle, wait] = [1, 2, 4, 4];
  return {
    unit: BIT_UNIT,
    starts: [0, BIT_UNIT / 2],
    see(bit) {
      zeros += 1 - bit;
      total++;
      if (--wait > 0) return;
      if (total > BIT_UNIT) [zeros, total] = [half(zeros), Math.max(half(total), half(zeros) + 1)];
      this.starts = [0, (zeros * Math.floor(2 ** 31 / total)) >>> 18];
      wait = cycle = Math.min((5 * cycle) >> 2, 64);
    },
  };
}

/** Decodes 32-bit integers, each as a correction to a prediction. */
export class IntegerDecoder {
  private at = 0;
  private value = 0;
  private length = 2 ** 32 - 1;
  /** How many bits a correction has, and for each such number its top eight bits. */
  private readonly magnitudes = symbolModel(33);
  private readonly tops = Array.from({ length: 32 }, (_, bits) =>
    bits ? symbolModel(2 ** Math.min(bits, 8)) : bitModel(),
  );

  constructor(private readonly bytes: Uint8Array) {
    while (this.at < 4) this.takeByte();
  }

  next(predicted: number): number {
    const bits = this.symbol(this.magnitudes);
    if (bits === 32) return predicted - 2 ** 31;
    const top = this.symbol(this.tops[bits]);
    if (bits === 0) return predicted + top;
    const code = bits > 8 ? top * 2 ** (bits - 8) + this.raw(bits - 8) : top;
    return predicted + (code >= 2 ** (bits - 1) ? code + 1 : code + 1 - 2 ** bits);
  }

  private symbol(model: Model): number {
    const { starts } = model;
    const step = Math.floor(this.length / model.unit);
    const symbol = starts.findLastIndex((start) => start * step <= this.value);
    const end = symbol + 1 < starts.length ? starts[symbol + 1] * step : this.length;
    this.narrow(starts[symbol] * step, end);
    model.see(symbol);
    return symbol;
  }

  private raw(bits: number): number {
    if (bits > 19) return this.raw(16) + this.raw(bits - 16) * 2 ** 16;
    const step = this.length >>> bits;
    const number = Math.floor(this.value / step);
    this.narrow(number * step, (number + 1) * step);
    return number;
  }

  private narrow(start: number, end: number): void {
    this.value -= start;
    for (this.length = end - start; this.length < SHORTEST_INTERVAL; this.length *= 256)
      this.takeByte();
  }

  private takeByte(): void {
    this.value = ((this.value << 8) | (this.bytes[this.at++] ?? 0)) >>> 0;
  }
}
