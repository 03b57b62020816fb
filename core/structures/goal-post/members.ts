// Welded box truss, in the inches, kips and ksi of the Aluminum Design Manual.

export interface Tube {
  areaIn2: number
  gyrationIn: number
  radiusOverWall: number
  lengthIn: number
  k: number
}

export interface Demand {
  shearKip: number
  axialKip: number
  momentKipFt: number
}

export interface Members {
  chordCentresIn: number
  trussChord: Tube & { inertiaIn4: number }
  towerChord: Tube
  diagonal: Tube & { diameterIn: number; angleDeg: number; weldIn: number }
  endWeld: { sizeIn: number; lengthIn: number }
  bolt: { diameterIn: number; strengthKsi: number }
  /** From the engineer's frame analysis. */
  demands: { truss: Demand; tower: Demand }
  headBlock: {
    channels: number
    inertiaIn4: number
    depthIn: number
    flangeIn: number
    spanIn: number
    loadKip: number
  } | null
}
