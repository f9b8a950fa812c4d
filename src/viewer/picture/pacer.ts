const REST_MS = 180;

/** Says when to draw: only after a change, roughly while changes keep coming, and never while the last frame is unfinished. */
export class Pacer {
  private frame = 0;
  private fence: WebGLSync | null = null;
  private resting?: number;
  private held = false;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly draw: (moving: boolean) => void,
  ) {
    gl.canvas.addEventListener('webglcontextlost', () => (this.fence = null));
    gl.canvas.addEventListener('webglcontextrestored', () => this.redraw());
  }

  /** While a drag lasts, a pause in it is no rest. */
  hold(held: boolean): void {
    this.held = held;
    if (!held && this.resting !== undefined) this.restSoon();
  }

  move(): void {
    this.restSoon();
    this.redraw();
  }

  rest(): void {
    clearTimeout(this.resting);
    this.resting = undefined;
    this.redraw();
  }

  redraw(): void {
    this.frame ||= requestAnimationFrame(() => {
      const { gl, fence } = this;
      this.frame = 0;
      // Frames queued on a slow device would block the page.
      if (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED)
        return this.redraw();
      gl.deleteSync(fence);
      this.draw(this.resting !== undefined);
      this.fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
      gl.flush();
    });
  }

  private restSoon(): void {
    clearTimeout(this.resting);
    this.resting = window.setTimeout(() => this.held || this.rest(), REST_MS);
  }
}
