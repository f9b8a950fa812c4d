/**
 * Makes a kernel's fixed arrays, and the functions over them, once. V8 then knows each array's address and length, which
 * halves the time of a loop. At the top of a module they would not do: bundlers turn `const` there into `var`.
 */
export const workspace = <Kernel>(create: () => Kernel): Kernel => create();
