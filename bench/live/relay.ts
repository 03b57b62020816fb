// The floor: a bare MQTT-to-WebSocket relay. Arguments: broker URL, topic, port.
import { connect } from 'mqtt'
import { WebSocketServer } from 'ws'

const [url = '', topic = '', port] = process.argv.slice(2)
const sockets = new WebSocketServer({ host: '127.0.0.1', port: Number(port) })
connect(url)
  .subscribe(topic)
  .on('message', (_topic, payload) => {
    for (const socket of sockets.clients) socket.send(payload, { binary: false })
  })
