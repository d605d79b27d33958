export interface Field {
  readonly shift: number;
  readonly width: number;
}

export function withField(word: number, field: Field, value: number): number {
  return (word & ~(((1 << field.width) - 1) << field.shift)) | (value << field.shift);
}

export function withBits(word: number, mask: number, set: boolean): number {
  return set ? word | mask : word & ~mask;
}
