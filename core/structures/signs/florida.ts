// Figures of the Florida DOT Structures Manual, volume 9 (January 2010), which changes AASHTO's sign-support rules.

export const DESIGN_LIFE_YEARS = {
  'overhead-sign': 50,
  'mast-arm': 50,
  monotube: 50,
  'steel-strain-pole': 50,
  'camera-pole': 50,
  'luminaire-over-50-ft': 50,
  luminaire: 25,
  'concrete-strain-pole': 25,
  'roadside-sign': 10,
  'temporary-construction-sign': 1.5,
}
export type FloridaUse = keyof typeof DESIGN_LIFE_YEARS

/** The factor against overturning, by Broms's method. */
export const FOUNDATION_FACTORS = { 'drilled-shaft': 2, 'concrete-pole': 1.5, 'ground-sign': 1.3 }
export type FoundationType = keyof typeof FOUNDATION_FACTORS

/** What an existing structure's allowable stress may be multiplied by under wind. */
export const EXISTING_OVERSTRESS = 1.4

/** The importance factor for a life of 1.5 years. Null at a speed that a temporary construction sign may not use. */
export function temporaryImportance(speedMph: number): number | null {
  if (speedMph >= 85 && speedMph <= 100) return 0.45
  return speedMph >= 150 ? 0.2 : null
}

const LIVES = [10, 25, 50]

/** Table C.2-1, for existing structures only: fastest-mile speeds for each of LIVES, and the counties that take them. */
const ZONES: [mph: number[], counties: string][] = [
  [[60, 70, 80], `Columbia, Gadsden, Hamilton, Holmes, Jackson, Jefferson, Leon, Madison, Suwannee`],
  [
    [60, 80, 90],
    `Alachua, Baker, Bradford, Calhoun, Clay, Gilchrist, Lafayette, Lake, Liberty, Marion, Putnam,
    Sumter, Union, Washington`,
  ],
  [
    [70, 80, 90],
    `Bay, Citrus, DeSoto, Dixie, Duval, Flagler, Glades, Hardee, Hendry, Highlands, Hillsborough, Levy,
    Nassau, Okeechobee, Orange, Osceola, Polk, Seminole, St. Johns, Taylor, Wakulla, Walton`,
  ],
  [[70, 90, 100], `Escambia, Franklin, Gulf, Hernando, Okaloosa, Pasco, Pinellas, Santa Rosa`],
  [
    [80, 90, 100],
    `Brevard, Charlotte, Collier, Indian River, Lee, Manatee, Martin, Sarasota, St. Lucie, Volusia`,
  ],
  [[80, 100, 110], `Palm Beach`],
  [[90, 100, 110], `Broward, Miami-Dade, Monroe`],
]

const plain = (county: string): string =>
  county
    .toLowerCase()
    .replace(/^saint/, 'st')
    .replace(/county$|[^a-z]/g, '')

/** Undefined for a name that is not a county, or a life that the table lacks. */
export function countySpeedMph(county: string, lifeYears: number): number | undefined {
  const zone = ZONES.find(([, counties]) => counties.split(',').map(plain).includes(plain(county)))
  return zone?.[0][LIVES.indexOf(lifeYears)]
}
