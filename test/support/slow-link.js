// For `node --import`: crowded mobile data. A host has both kinds of address, IPv6 has no route, and a handshake is slow.
import dns from 'node:dns'
import { constants } from 'node:os'
import process from 'node:process'
import { setTimeout } from 'node:timers'

const HANDSHAKE_MS = 600
const { lookup } = dns
const addresses = [
  { address: '127.0.0.1', family: 4 },
  { address: '::1', family: 6 },
]
dns.lookup = (host, options, done) =>
  host === 'slow.test' ? process.nextTick(done, null, addresses) : lookup(host, options, done)

const { prototype } = process.binding('tcp_wrap').TCP
const { connect } = prototype
prototype.connect6 = () => -constants.errno.ENETUNREACH
prototype.connect = function (...args) {
  setTimeout(() => connect.apply(this, args), HANDSHAKE_MS)
  return 0
}
