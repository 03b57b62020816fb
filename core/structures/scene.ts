// What every structure's drawing is made of. There are no ids, so that a page can hold many drawings.
import type { DisplayUnits } from '../display.ts'
import { markup, type Markup } from '../markup.ts'
import { round } from '../units.ts'
import type { Position } from './types.ts'

export interface DrawingState {
  /** Null until the crew confirms one: the screen is then drawn at its tallest, dashed. */
  position: Position | null
  requiredHeightFt: number | null
  units: DisplayUnits
}

/** A place in feet: to the right of the centre line, and above the ground. */
export type Point = [xFt: number, yFt: number]

interface Box {
  leftFt: number
  rightFt: number
  bottomFt: number
  topFt: number
}

export const MARK = 'var(--drawing-mark, #c2410c)'
const FACE = 'var(--drawing-screen, #5b84a8)'

const WIDTH = 740
const GUTTER = 160
const SKY = 56
const TALLEST = 480
const PERSON_FT = 5.75
/** From the feet up, for a person 100 units tall. */
const BODY = 'M-8-82H8Q14-82 14-75V-47H9.5V-70H8.5V0H1.5V-44H-1.5V0H-8.5V-70H-9.5V-47H-14V-75Q-14-82-8-82Z'

/** A front elevation to scale, with a gutter on each side for labels. */
export class Scene {
  readonly pxPerFt: number
  private readonly groundPx: number
  private readonly heightPx: number

  constructor(widthFt: number, topFt: number, belowFt = 0) {
    const tallFt = Math.max(topFt, PERSON_FT)
    this.pxPerFt = Math.min((WIDTH - 2 * GUTTER) / widthFt, TALLEST / (tallFt + belowFt))
    this.groundPx = SKY + tallFt * this.pxPerFt
    this.heightPx = Math.round(this.groundPx + belowFt * this.pxPerFt + 20)
  }

  /** Where the gutters begin, either side of the centre line. */
  get edgeFt(): number {
    return (WIDTH / 2 - GUTTER) / this.pxPerFt
  }

  x(ft: number): number {
    return round(WIDTH / 2 + ft * this.pxPerFt, 1)
  }

  y(ft: number): number {
    return round(this.groundPx - ft * this.pxPerFt, 1)
  }

  lines(
    runs: Point[][],
    width: number,
    { colour = 'currentColor', opacity = 1, dashed = false } = {},
  ): Markup {
    const path = runs.map((run) => `M${run.map(([x, y]) => `${this.x(x)} ${this.y(y)}`).join('L')}`).join('')
    return markup`<path d="${path}" style="stroke:${colour}" stroke-width="${width}" opacity="${opacity}"${dashed && markup` stroke-dasharray="12 10"`}/>`
  }

  block({ leftFt, rightFt, bottomFt, topFt }: Box, opacity = 1, colour = 'currentColor'): Markup {
    const path = `M${this.x(leftFt)} ${this.y(topFt)}H${this.x(rightFt)}V${this.y(bottomFt)}H${this.x(leftFt)}Z`
    return markup`<path d="${path}" style="fill:${colour}" opacity="${opacity}"/>`
  }

  /** Two chords and their zigzag, along the longer side of the box. */
  truss(box: Box): Markup {
    const { leftFt, rightFt, bottomFt, topFt } = box
    const [wide, tall] = [rightFt - leftFt, topFt - bottomFt]
    const bays = Math.min(80, Math.round(Math.max(wide / tall, tall / wide)))
    const zigzag = Array.from({ length: bays + 1 }, (_, i): Point =>
      tall > wide
        ? [i % 2 ? rightFt : leftFt, bottomFt + (tall * i) / bays]
        : [leftFt + (wide * i) / bays, i % 2 ? topFt : bottomFt],
    )
    return markup`${this.lines([zigzag], 1.4, { opacity: 0.75 })}${this.lines([outline(box)], 2.6)}`
  }

  /** The face is a tint, so that marks and labels read over it in any theme. */
  face(box: Box, { dashed = false, tileFt = 0 } = {}): Markup {
    const cuts = (from: number, to: number): number[] => {
      const tiles = tileFt ? Math.min(40, Math.round((to - from) / tileFt)) : 0
      return Array.from({ length: Math.max(0, tiles - 1) }, (_, i) => from + ((to - from) * (i + 1)) / tiles)
    }
    const seams = [
      ...cuts(box.leftFt, box.rightFt).map((x) => upright(x, box.bottomFt, box.topFt)),
      ...cuts(box.bottomFt, box.topFt).map((y) => level(y, box.leftFt, box.rightFt)),
    ]
    return markup`${this.block(box, dashed ? 0.2 : 0.55, FACE)}${seams.length > 0 && this.lines(seams, 1, { opacity: 0.18 })}${this.lines([outline(box)], 3.5, { dashed })}`
  }

  /** Text in a gutter, centred on a height. A `caption` goes over a large figure. */
  label(
    side: 'left' | 'right',
    atFt: number,
    text: string,
    { caption = '', colour = 'currentColor' } = {},
  ): Markup {
    const [x, anchor] = side === 'left' ? [GUTTER - 12, 'end'] : [WIDTH - GUTTER + 12, 'start']
    const size = caption ? Math.min(54, Math.floor(280 / text.length)) : 26
    const y = round(this.y(atFt) + size * 0.35, 1)
    const over =
      caption && markup`<text x="${x}" y="${round(y - size * 0.9, 1)}" font-size="22">${caption}</text>`
    return markup`<g style="fill:${colour}" text-anchor="${anchor}" font-weight="${caption ? 700 : 500}" opacity="${caption ? 1 : 0.75}">${over}<text x="${x}" y="${y}" font-size="${size}">${text}</text></g>`
  }

  /** A large figure in the left gutter, with a leader to the thing that it measures. */
  callout(caption: string, text: string, [xFt, yFt]: Point): Markup {
    return markup`${this.lines([level(yFt, -this.edgeFt, xFt)], 2, { opacity: 0.6 })}${this.label('left', yFt, text, { caption })}`
  }

  /** Sloping ground falls to the right by `fall` per foot, for `overFt` either side of the centre line. */
  svg(description: string, parts: (Markup | Markup[] | false)[], { fall = 0, overFt = 0 } = {}): Markup {
    const [high, low] = [this.y(fall * overFt), this.y(-fall * overFt)]
    const ground = `M0 ${high}H${this.x(-overFt)}L${this.x(overFt)} ${low}H${WIDTH}`
    const person = `translate(${WIDTH - 60} ${low}) scale(${round((this.pxPerFt * PERSON_FT) / 100, 3)})`
    return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${this.heightPx}" role="img" aria-label="${description}" fill="none" stroke-linejoin="round">
<path d="${ground}V${this.heightPx}H0Z" fill="currentColor" opacity=".1"/><path d="${ground}" stroke="currentColor" stroke-width="3"/>
<g transform="${person}" fill="currentColor" opacity=".45"><circle cy="-92" r="8"/><path d="${BODY}"/></g>
${parts}</svg>`
  }
}

export function level(yFt: number, fromFt: number, toFt: number): Point[] {
  return [
    [fromFt, yFt],
    [toFt, yFt],
  ]
}

export function upright(xFt: number, fromFt: number, toFt: number): Point[] {
  return [
    [xFt, fromFt],
    [xFt, toFt],
  ]
}

export function centred(xFt: number, widthFt: number, bottomFt: number, topFt: number): Box {
  return { leftFt: xFt - widthFt / 2, rightFt: xFt + widthFt / 2, bottomFt, topFt }
}

function outline({ leftFt, rightFt, bottomFt, topFt }: Box): Point[] {
  return [...level(topFt, leftFt, rightFt), ...level(bottomFt, rightFt, leftFt), [leftFt, topFt]]
}
