import { z } from 'zod';

/** The values of a set of options, once the defaults are filled in. */
export type OptionsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

interface NumberRule {
  /** An SI unit such as 's' or 'Hz', or a label such as 'dB'. */
  readonly unit?: string;
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
  /** For an optional value: what is used when it is left out, in words. */
  readonly unset?: string;
}

function bounded(schema: z.ZodNumber, description: string, rule: NumberRule): z.ZodNumber {
  const { unit, unset, min, max, above, below } = rule;
  if (min !== undefined) schema = schema.gte(min);
  if (max !== undefined) schema = schema.lte(max);
  if (above !== undefined) schema = schema.gt(above);
  if (below !== undefined) schema = schema.lt(below);
  return schema.meta({ description, unit, unset });
}

/**
 * Builders for a node's options. Each returns a zod schema, so `.default(…)` and `.optional()`
 * follow it, and any other zod schema may stand beside them.
 */
export const option = {
  /** A finite number. */
  number: (description: string, rule: NumberRule = {}): z.ZodNumber =>
    bounded(z.number(), description, rule),

  /** A finite number above 0. */
  positive: (description: string, rule: NumberRule = {}): z.ZodNumber =>
    bounded(z.number(), description, { above: 0, ...rule }),

  /** A whole number, at least 1 unless `min` says otherwise. */
  count: (description: string, rule: NumberRule = {}): z.ZodNumber =>
    bounded(z.number().int(), description, { min: 1, ...rule }),

  boolean: (description: string): z.ZodBoolean => z.boolean().meta({ description }),

  text: (description: string): z.ZodString => z.string().meta({ description }),

  choice: <const Choice extends string>(
    description: string,
    choices: readonly Choice[],
  ): z.ZodEnum<{ [K in Choice]: K }> => z.enum(choices).meta({ description }),

  /** A list. Typed arrays and matrices are accepted too, and become plain lists. */
  list: <Item extends z.ZodType>(
    description: string,
    item: Item,
    rule: Pick<NumberRule, 'unit' | 'unset'> = {},
  ): z.ZodArray<Item> => z.array(item).meta({ description, ...rule }),
};
