import { z } from 'zod';
import { messageOf } from '../graph/errors.js';

/** An option that holds data. `convert` gives it its stored form, or throws to refuse it. */
export function dataOption<Given, Stored>(
  description: string,
  allowed: string,
  convert: (given: Given | Stored) => Stored,
): z.ZodType<Stored, Given> {
  const schema = z
    .custom<Given>((given) => given !== undefined)
    .transform((given, context) => {
      try {
        return convert(given);
      } catch (error) {
        context.addIssue({ code: 'custom', message: messageOf(error) });
        return z.NEVER;
      }
    });
  return schema.meta({ description, allowed });
}
