// A container's health check: `health.js URL` for a server, or `health.js BROKER TOPIC` for what publishes there.
// It asks whether the process works, not whether there is wind: a restart would not mend an unplugged sensor.
/* global fetch, process, setTimeout */
const [url, topic] = process.argv.slice(2)
const finish = (healthy) => process.exit(healthy ? 0 : 1)
setTimeout(finish, 8000, false)

if (topic === undefined) {
  finish((await fetch(url)).ok)
} else {
  const { connectAsync } = await import('mqtt')
  const { HWAP_BROKER_USERNAME: username, HWAP_BROKER_PASSWORD: password } = process.env
  const client = await connectAsync(url, { username, password }, false)
  // A device's status is retained, and its last will replaces it.
  client.on('message', (_topic, payload) => finish(JSON.parse(payload).online !== false))
  await client.subscribeAsync(topic)
}
