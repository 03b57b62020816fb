import { z } from 'zod'

/** A whole site in one file, as it is downloaded and uploaded. */
export const siteBundleShape = {
  hwapSite: z.literal(1, 'this is not a site that hwap downloaded'),
  site: z.record(z.string(), z.unknown()).describe('Keys and values as they are written in a file.'),
  structures: z
    .record(z.string(), z.string())
    .describe("The text of each structure's file, by the structure's id."),
  leftOut: z.array(z.string()),
}
