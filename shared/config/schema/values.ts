import { z } from 'zod';
import { seconds } from '../duration.ts';

export const text = z.union([z.string(), z.number(), z.boolean()]).transform(String);
export const name = text.pipe(z.string().min(1));
export const texts = z.array(text);
export const textMap = z.record(z.string(), text);

/** One of a few fixed words, in any letter case. */
export function word<const Words extends readonly [string, ...string[]]>(words: Words): z.ZodType<Words[number]> {
  const canonical = (value: unknown): unknown =>
    words.find((each) => typeof value === 'string' && each.toLowerCase() === value.toLowerCase()) ?? value;
  return z.preprocess(canonical, z.enum(words));
}

export function oneOrMore<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));
}

export const duration = z
  .string()
  .regex(/^\d+[smhd]$/, 'Write a duration as a whole number and a unit: 90s, 5m, 12h or 30d.')
  .refine((value) => seconds(value) >= 1, 'A duration is 1s or more.');

export const release = text;
export const roleArn = z.string().regex(/^arn:[\w-]+:iam::\d{12}:role\/[\w+=,.@/-]+$/, "Give the role's ARN.");
export const s3Uri = z.string().regex(/^s3:\/\/[^/]+/, 'Give an s3:// URI.');
export const count = z.int().min(1);
