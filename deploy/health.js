// `hwap health`, for compose files: `health.js URL` for a server, or `health.js BROKER TOPIC` for what publishes there.
/* global process */
process.argv.splice(2, 0, 'health')
await import('../dist/cli/main.js')
