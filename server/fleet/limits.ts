/** Whatever is published on the broker, these bound what the fleet keeps. docs/api.md lists them for users. */
export const FLEET_LIMITS = {
  sites: 500,
  summaryBytes: 1024 * 1024,
  /** The worst of each site are kept. */
  structures: 20,
  alerts: 10,
  textCharacters: 200,
}
