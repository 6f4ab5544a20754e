import * as z from 'zod/mini';

/** What `GET /api/status` tells the doctor. */
export const serviceStatusSchema = z.object({
  version: z.literal(1),
  release: z.string(),
  pid: z.number(),
  /** The I-Bus adapter's path, or null in a simulated car. */
  port: z.nullable(z.string()),
  bus: z.enum(['awake', 'asleep', 'unplugged']),
  framesReceived: z.number(),
  echo: z.enum(['unknown', 'heard', 'absent']),
  rivals: z.array(z.string()),
  /** The car's modules that have spoken, such as `RAD`. */
  modules: z.array(z.string()),
  /** What has been learnt of them, such as the kind of display. */
  variants: z.record(z.string(), z.nullable(z.string())),
  problems: z.array(z.string()),
});

export type ServiceStatus = z.infer<typeof serviceStatusSchema>;
