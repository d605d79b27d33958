/** `steps` places on from `index` among `count`, wrapping round. */
export function wrap(index: number, steps: number, count: number): number {
  return (((index + steps) % count) + count) % count;
}

/** The input that is `steps` on from `input`. From untied, the first step goes to one end. */
export function stepInput(inputs: readonly number[], input: number, steps: number): number {
  const index = inputs.indexOf(input);
  return inputs[wrap(index < 0 && steps < 0 ? 0 : index, steps, inputs.length)];
}
