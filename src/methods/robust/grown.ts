/** A longer array that starts as `array` does. */
export function grown<Numbers extends Int32Array | Float32Array>(
  array: Numbers,
  length: number,
): Numbers {
  const longer = new (array.constructor as new (length: number) => Numbers)(length);
  longer.set(array);
  return longer;
}
