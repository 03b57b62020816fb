// Loopback stand-ins for the message services, each written from the service's published contract.
import { createServer } from 'node:http'
import { text as readText } from 'node:stream/consumers'
import { simpleParser } from 'mailparser'
import { SMTPServer } from 'smtp-server'
import { onTestFinished } from 'vitest'

export const ACCOUNT_SID = `AC${'0123456789abcdef'.repeat(2)}`

/** By the environment variables that hold them. */
export const SECRETS = {
  NTFY_TOPIC: 'topic-hush-1',
  NTFY_TOKEN: 'tk_hush2',
  PUSHOVER_USER: 'userhush3',
  PUSHOVER_TOKEN: 'apphush4',
  TWILIO_TOKEN: 'twiliohush5',
  SMTP_PASSWORD: 'smtp hush 6',
  TELEGRAM_TOKEN: '1:bothush10',
  WEBHOOK_SECRET: 'webhookhush7',
}
export const SLACK_PATH = '/slack/services/T0/B0/slackhush8'

const form = (body) => Object.fromEntries(new URLSearchParams(body))
const isForm = (headers) => headers['content-type']?.startsWith('application/x-www-form-urlencoded')

/** Each takes a request and gives [status, reply, the message where one was accepted]. */
const CONTRACTS = {
  ntfy({ path, headers, body }) {
    if (headers.authorization !== `Bearer ${SECRETS.NTFY_TOKEN}`) return [401, { code: 40101 }]
    const fields = JSON.parse(body)
    const valid = path === '/' && fields.topic && fields.priority <= 5 && (fields.actions?.length ?? 0) <= 3
    if (!valid || Buffer.byteLength(fields.message) > 4096) return [400, { code: 40017 }]
    return [200, { id: 'sPs71M8A2T', event: 'message' }, { to: fields.topic, text: fields.message, fields }]
  },
  pushover({ method, path, query, headers, body }, receipts) {
    const fields = method === 'GET' ? query : form(body)
    if (fields.token !== SECRETS.PUSHOVER_TOKEN) return [400, { token: 'invalid', status: 0 }]
    const [, id, cancel] = /^\/1\/receipts\/(\w+)(\/cancel)?\.json$/.exec(path) ?? []
    if (receipts[id] && method === (cancel ? 'POST' : 'GET')) {
      if (cancel) receipts[id].cancelled = true
      else receipts[id].polls++
      return [200, { status: 1, acknowledged: receipts[id].acknowledged, expired: 0 }]
    }
    const emergency = fields.priority === '2'
    const valid = path === '/1/messages.json' && isForm(headers) && fields.user && fields.message
    const fits = valid && [...fields.message].length <= 1024 && [...fields.title].length <= 250
    if (!fits || (emergency && !(fields.retry >= 30 && fields.expire <= 10_800))) return [400, { status: 0 }]
    const receipt = emergency ? `r${Object.keys(receipts).length}` : undefined
    if (receipt) receipts[receipt] = { acknowledged: 0, polls: 0, cancelled: false }
    return [
      200,
      { status: 1, receipt },
      { to: fields.user, text: fields.message, fields, receipt: receipts[receipt] },
    ]
  },
  sms({ method, path, headers, body }, receipts) {
    if (headers.authorization !== `Basic ${btoa(`${ACCOUNT_SID}:${SECRETS.TWILIO_TOKEN}`)}`) {
      return [401, { code: 20003, status: 401 }]
    }
    const base = `/2010-04-01/Accounts/${ACCOUNT_SID}/Messages`
    if (method === 'GET') return [200, receipts[path.slice(base.length + 1, -'.json'.length)]]
    const fields = form(body)
    if (!/^\+\d+$/.test(fields.To)) return [400, { code: 21211, status: 400 }]
    const sender = fields.From ?? fields.MessagingServiceSid
    if (path !== `${base}.json` || !isForm(headers) || !sender || fields.Body.length > 1600) return [400, {}]
    const sid = `SM${Object.keys(receipts).length}`
    receipts[sid] = { sid, status: 'delivered', error_code: null }
    return [
      201,
      { sid, status: 'queued' },
      { to: fields.To, text: fields.Body, fields, receipt: receipts[sid] },
    ]
  },
  telegram({ path, body }) {
    const fields = JSON.parse(body)
    const [, token, method] = /^\/bot(.*)\/(\w+)$/.exec(path)
    if (token !== SECRETS.TELEGRAM_TOKEN) return [401, { ok: false }]
    const data = fields.reply_markup?.inline_keyboard[0][0].callback_data ?? 'x'
    const fits =
      Number.isInteger(fields.chat_id) && fields.text?.length <= 4096 && Buffer.byteLength(data) <= 64
    if (method !== 'sendMessage' || !fits) return [400, { ok: false }]
    return [200, { ok: true, result: {} }, { to: fields.chat_id, text: fields.text, fields }]
  },
  slack({ body }) {
    const fields = JSON.parse(body)
    if (!fields.text) return [400, 'no_text']
    if (fields.blocks?.some((block) => block.text.text.length > 3000)) return [400, 'invalid_blocks']
    const text = fields.text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&')
    return [200, 'ok', { text, fields }]
  },
  webhook({ body }) {
    const fields = JSON.parse(body)
    return [204, '', { text: fields.text, fields }]
  },
}

/** Serves what people send back, from `services.inbound`. False for any other request. */
function serveAnswers({ inbound, listened }, streams, { url, method, body }, response) {
  const [, topic, isStream] = /^\/ntfy\/([\w-]+)(\/json)?$/.exec(url.pathname) ?? []
  const line = (post) => `${JSON.stringify(post)}\n`
  if (topic && !isStream) {
    const post = { id: `m${inbound.ntfy.length}`, event: 'message', topic, message: body }
    inbound.ntfy.push(post)
    for (const stream of streams) if (stream.topic === topic) stream.response.write(line(post))
    return response.end(line(post))
  }
  if (topic) {
    // As it does for an id that it has forgotten, it gives everything again.
    response.write(
      [{ event: 'open' }, ...inbound.ntfy.filter((post) => post.topic === topic)].map(line).join(''),
    )
    streams.push({ topic, response })
  } else if (method === 'GET' && url.pathname.endsWith('/Messages.json')) {
    const messages = inbound.sms.map(({ ageS = 0, ...text }, i) => ({
      sid: `IN${i}`,
      direction: 'inbound',
      date_sent: new Date(Date.now() - ageS * 1000).toUTCString(),
      ...text,
    }))
    response.end(JSON.stringify({ messages: messages.reverse() }))
  } else if (url.pathname.endsWith('/getUpdates')) {
    const { offset = 0, limit } = JSON.parse(body)
    const result = inbound.telegram
      .map((update, update_id) => ({ update_id, ...update }))
      .slice(offset, offset + limit)
    response.end(JSON.stringify({ ok: true, result }))
  } else return false
  return listened.push(url.pathname)
}

/**
 * `accepted` is what the services took, and `tries` names the service of every request. Set `faults.sms` (say) to
 * `'hang'` or `{status, headers, body}` to make one misbehave; its usual body then echoes the request, secrets and all.
 */
export async function startServices() {
  const services = {
    accepted: [],
    tries: [],
    faults: {},
    url: '',
    smtpPort: 0,
    listened: [],
    inbound: { ntfy: [], sms: [], telegram: [] },
  }
  const streams = []
  const receipts = {}
  const http = createServer(async (request, response) => {
    const { method, headers } = request
    const url = new URL(request.url, services.url)
    const [, channel, path] = /^\/(\w*)(.*)$/.exec(url.pathname)
    const body = await readText(request).catch(() => null)
    if (body === null || serveAnswers(services, streams, { url, method, body }, response)) return
    services.tries.push(channel)
    const fault = services.faults[channel]
    if (fault === 'hang') return
    if (fault) {
      const echo = JSON.stringify({ message: [request.url, headers, body] })
      return void response.writeHead(fault.status, fault.headers).end(fault.body ?? echo)
    }
    const asked = { method, path, headers, body, query: Object.fromEntries(url.searchParams) }
    const [status, reply, message] = CONTRACTS[channel]?.(asked, receipts) ?? [404, '']
    if (message) services.accepted.push({ channel, headers, body, ...message })
    response.writeHead(status).end(typeof reply === 'string' ? reply : JSON.stringify(reply))
  })
  await new Promise((resolve) => http.listen(0, '127.0.0.1', resolve))
  services.url = `http://127.0.0.1:${http.address().port}`
  onTestFinished(() => void http.close().closeAllConnections())
  return services
}

/** A real SMTP server that joins `services`. A fault's HTTP status stands for the SMTP reply of the same meaning. */
export async function startSmtp(services, options = {}) {
  const smtp = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    onAuth({ username, password }, _session, done) {
      services.tries.push('email')
      done(password === SECRETS.SMTP_PASSWORD ? null : new Error(`Not ${password}`), { user: username })
    },
    onRcptTo({ address }, _session, done) {
      const fault = services.faults.email
      if (fault === 'hang') return
      const responseCode = fault?.status >= 500 ? 451 : 550
      done(fault && Object.assign(new Error(`No ${address} for ${SECRETS.SMTP_PASSWORD}`), { responseCode }))
    },
    async onData(stream, { envelope, secure }, done) {
      const mail = await simpleParser(stream)
      const to = envelope.rcptTo.map(({ address }) => address).join()
      services.accepted.push({ channel: 'email', to, text: mail.text, body: mail.text, fields: mail, secure })
      done()
    },
    ...options,
  })
  smtp.on('error', () => {})
  await new Promise((resolve) => smtp.listen(0, '127.0.0.1', resolve))
  services.smtpPort = smtp.server.address().port
  onTestFinished(() => new Promise((resolve) => smtp.close(resolve)))
}

/** The site file's `services`, pointed at the stand-ins. */
export function serviceSettings({ url, smtpPort }) {
  const login = { user: 'hwap', password: { env: 'SMTP_PASSWORD' } }
  return {
    ntfy: { url: `${url}/ntfy`, token: { env: 'NTFY_TOKEN' } },
    pushover: { url: `${url}/pushover`, token: { env: 'PUSHOVER_TOKEN' } },
    telegram: { url: `${url}/telegram`, token: { env: 'TELEGRAM_TOKEN' }, bot: 'wind_bot' },
    sms: {
      url: `${url}/sms`,
      account_sid: ACCOUNT_SID,
      auth_token: { env: 'TWILIO_TOKEN' },
      from: '+12025550199',
    },
    ...(smtpPort && {
      email: { host: '127.0.0.1', port: smtpPort, security: 'none', from: 'wind@example.com', ...login },
    }),
  }
}
