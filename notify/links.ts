import { createHmac, timingSafeEqual } from 'node:crypto'
import type { Alert } from '../core/alerts.ts'

// Letters and digits only: phones cut punctuation off the end of a link. Thirteen of them make 67 bits.
const MAC_LENGTH = 13
const STAMP_LENGTH = 3
const TOKEN = new RegExp(`^([a-z0-9]{1,16})-([a-z0-9]{${STAMP_LENGTH}})([a-z0-9]{${MAC_LENGTH}})$`)

/** Ids start again when a record is lost, so a token also carries the end of the time its alert was raised. */
function stampOf(alert: Alert): string {
  return Math.trunc(Math.abs(alert.raisedAtMs)).toString(36).padStart(STAMP_LENGTH, '0').slice(-STAMP_LENGTH)
}

/** Tokens good for one alert and one person. To stay short, a token does not hold the name: each is tried. */
export class Links {
  constructor(
    private readonly secret: string | Buffer,
    private readonly names: string[],
  ) {}

  token(alert: Alert, name: string): string {
    return `${alert.id}-${stampOf(alert)}${this.mac(alert.id, stampOf(alert), name)}`
  }

  verify(token: string, open: Alert[]): { alertId: string; name: string } | undefined {
    const [, alertId, stamp, mac] = TOKEN.exec(token) ?? []
    if (!alertId || !stamp || !mac) return undefined
    if (open.some((alert) => alert.id === alertId && stampOf(alert) !== stamp)) return undefined
    const name = this.names.find((each) =>
      timingSafeEqual(Buffer.from(mac), Buffer.from(this.mac(alertId, stamp, each))),
    )
    return name === undefined ? undefined : { alertId, name }
  }

  sign(purpose: string): string {
    return createHmac('sha256', this.secret).update(`sign\n${purpose}`).digest('hex').slice(0, 32)
  }

  private mac(alertId: string, stamp: string, name: string): string {
    const hex = createHmac('sha256', this.secret).update(`link\n${alertId}\n${stamp}\n${name}`).digest('hex')
    return BigInt(`0x1${hex}`).toString(36).slice(-MAC_LENGTH)
  }
}
