import { z } from 'zod';
import type { JsonValue } from './json.js';

/** A database counts characters, where JavaScript counts halves of some. */
export function text(maxLength: number): z.ZodString {
  return z
    .string()
    .refine(
      (value) =>
        value.length <= maxLength || Array.from(value).length <= maxLength,
      `Too long: expected at most ${maxLength} characters`,
    );
}

export function matching(pattern: RegExp, description: string): z.ZodString {
  return z.string().regex(pattern, `Invalid input: expected ${description}`);
}

export function bytes(maxLength = Infinity): z.ZodType<Uint8Array> {
  return z.custom<Uint8Array>(
    (value) => ArrayBuffer.isView(value) && value.byteLength <= maxLength,
    'Invalid input: expected bytes that fit the column',
  );
}

/** A column can hold NaN and Infinity, which `z.number` refuses. */
export const float = z.custom<number>(
  (value) => typeof value === 'number',
  'Invalid input: expected number',
);

export const json: z.ZodType<JsonValue> = z.json();

/** For a type of the user's own, which only its codec can judge. */
export const present = z.custom(
  (value) => value !== undefined && value !== null,
  'Invalid input: expected a value',
);

/** Checks no more than the schema does, but gives the narrower type. */
export function narrowed<Type>(schema: z.ZodType): z.ZodType<Type> {
  return schema as z.ZodType<Type>;
}
