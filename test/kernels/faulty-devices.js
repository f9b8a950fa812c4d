// Members for `wrapDevice` that make a real device fail as a poor driver would, while `fails` says so. None knows a shader by name.
const always = () => true;

export const FAULTS = {
  shader: (device, fails = always) => ({
    createShaderModule: (descriptor) =>
      device.createShaderModule(
        fails(descriptor)
          ? { ...descriptor, code: `${descriptor.code}\nalias a = not_wgsl;` }
          : descriptor,
      ),
  }),

  /** As a full device does: an error in the innermost scope for memory, and an invalid resource. */
  allocation(device, fails = always) {
    const scopes = [];
    const create = (method) => (descriptor) => {
      if (!fails(descriptor)) return device[method](descriptor);
      scopes.findLast(({ filter }) => filter === 'out-of-memory').error = { message: 'no room' };
      return device[method]({ ...descriptor, usage: 0 });
    };
    return {
      createBuffer: create('createBuffer'),
      createTexture: create('createTexture'),
      pushErrorScope: (filter) => scopes.push({ filter }) && device.pushErrorScope(filter),
      popErrorScope() {
        const { error } = scopes.pop();
        return device.popErrorScope().then((real) => error ?? real);
      },
    };
  },

  /** Dispatches do nothing, and nothing reports it. */
  silence: (device) => ({
    createCommandEncoder() {
      const encoder = device.createCommandEncoder();
      const begin = encoder.beginComputePass.bind(encoder);
      encoder.beginComputePass = (descriptor) =>
        Object.defineProperty(begin(descriptor), 'dispatchWorkgroups', { value() {} });
      return encoder;
    },
  }),
};
