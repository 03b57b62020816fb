// A flat map with the site at its centre. Distances and bearings from the site are true; others are close enough.
import { round } from '../units.ts'

export const KM_PER_MILE = 1.609344
const EARTH_KM = 6371
const RAD = Math.PI / 180

export interface Place {
  latitude: number
  longitude: number
}

/** Kilometres east and north of the site. */
export type Offset = [number, number]

export function toward(bearingDeg: number, km: number, [east, north]: Offset = [0, 0]): Offset {
  return [east + km * Math.sin(bearingDeg * RAD), north + km * Math.cos(bearingDeg * RAD)]
}

/** By the great circle, so it holds across the date line. */
export function offsetOf(site: Place, latitude: number, longitude: number): Offset {
  const [from, to, across] = [site.latitude * RAD, latitude * RAD, (longitude - site.longitude) * RAD]
  const east = Math.cos(to) * Math.sin(across)
  const north = Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(across)
  const up = Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(across)
  return toward(Math.atan2(east, north) / RAD, EARTH_KM * Math.atan2(Math.hypot(east, north), up))
}

export function rounded([east, north]: Offset): Offset {
  return [round(east, 1), round(north, 1)]
}

export function polar([east, north]: Offset): { distanceKm: number; bearingDeg: number } {
  return {
    distanceKm: round(Math.hypot(east, north), 1),
    bearingDeg: Math.round(Math.atan2(east, north) / RAD + 360) % 360,
  }
}

/** The point of a line, or of a single point, that is nearest the site. */
export function nearestOn(line: Offset[]): Offset {
  const points = line.map(([east, north], index): Offset => {
    const [toEast, toNorth] = line[index + 1] ?? [east, north]
    const [x, y] = [toEast - east, toNorth - north]
    const share = Math.min(1, Math.max(0, -(east * x + north * y) / (x * x + y * y) || 0))
    return [east + share * x, north + share * y]
  })
  return points.reduce((best, each) => (Math.hypot(...each) < Math.hypot(...best) ? each : best))
}

/** Whether the site is inside a ring: a ray to the east then crosses it an odd number of times. */
export function encloses(ring: Offset[]): boolean {
  const crossings = ring.filter(([east, north], index) => {
    const [lastEast, lastNorth] = ring.at(index - 1) ?? [east, north]
    return north > 0 !== lastNorth > 0 && east - (north * (lastEast - east)) / (lastNorth - north) > 0
  })
  return crossings.length % 2 === 1
}
