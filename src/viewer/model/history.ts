/** States to step back and forth through. */
export class History<State> {
  private states: State[] = [];
  private at = -1;

  /** The oldest states go once there are more than `most`. */
  constructor(private readonly most: number) {}

  get current(): State | undefined {
    return this.states[this.at];
  }

  push(state: State): void {
    this.states = [...this.states.slice(0, this.at + 1), state].slice(-this.most);
    this.at = this.states.length - 1;
  }

  canStep(by: number): boolean {
    return this.at + by in this.states;
  }

  step(by: number): void {
    if (this.canStep(by)) this.at += by;
  }
}
