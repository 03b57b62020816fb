# One site: Mosquitto, the server and the device. docs/operation.md says what goes in .env and deploy/site/.

x-service: &service
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  logging:
    driver: json-file
    options: { max-size: 10m, max-file: '3' }

x-hwap: &hwap
  <<: *service
  build: .
  # Not on its health: each part starts without the broker, says so, and keeps trying.
  depends_on: [mosquitto]

x-checked: &checked
  interval: 30s
  timeout: 10s
  start_period: 20s

x-server: &server
  <<: *hwap
  command: serve --site /site/site.yaml --data /data --host 0.0.0.0 --port 8080 --broker mqtt://mosquitto:1883
  environment:
    HWAP_BROKER_USERNAME: hwap.server
    HWAP_BROKER_PASSWORD: ${HWAP_SERVER_PASSWORD:?put it in .env}
    OPEN_METEO_KEY: ${OPEN_METEO_KEY:-}
  healthcheck:
    <<: *checked
    test: [CMD, node, /app/deploy/health.js, 'http://127.0.0.1:8080/healthz']

x-simulated-user: &simulated-user
  HWAP_BROKER_USERNAME: simulated
  HWAP_BROKER_PASSWORD: ${HWAP_SIMULATOR_PASSWORD:?put it in .env}

services:
  mosquitto:
    <<: *service
    image: eclipse-mosquitto:2
    user: mosquitto
    entrypoint: [sh, /mosquitto/config/start.sh]
    environment:
      HWAP_SERVER_PASSWORD: ${HWAP_SERVER_PASSWORD:?put it in .env}
      HWAP_BROKER_USERS: >-
        hwap.server:${HWAP_SERVER_PASSWORD:?put it in .env}
        ${HWAP_SENSOR:-tower}:${HWAP_SENSOR_PASSWORD:?put it in .env}
        simulated:${HWAP_SIMULATOR_PASSWORD:?put it in .env}
        ${HWAP_MORE_USERS:-}
    ports: ['1883:1883']
    volumes:
      - ./deploy/mosquitto:/mosquitto/config:ro
      - mosquitto:/mosquitto/data
    healthcheck:
      <<: *checked
      test: mosquitto_pub -h 127.0.0.1 -p 1883 -u hwap.server -P "$$HWAP_SERVER_PASSWORD" -q 1 -t health -n

  server:
    <<: *server
    ports: ['8080:8080']
    volumes:
      - ./deploy/site:/site:ro
      - record:/data

  device:
    <<: *hwap
    command: >-
      device --serial /host${HWAP_SERIAL:-/dev/ttyUSB0} --broker mqtt://mosquitto:1883 --data /data
      --site ${HWAP_SITE:-site} --sensor ${HWAP_SENSOR:-tower} ${HWAP_SENSOR_FLAGS:-}
    environment:
      HWAP_BROKER_USERNAME: ${HWAP_SENSOR:-tower}
      HWAP_BROKER_PASSWORD: ${HWAP_SENSOR_PASSWORD:?put it in .env}
    # With `devices:`, an adapter that is plugged in late, or again, would never be seen.
    # These rules open USB adapters, USB modems and a Pi's own UART, and no other device.
    device_cgroup_rules: ['c 188:* rw', 'c 166:* rw', 'c 204:* rw']
    group_add: ['${HWAP_SERIAL_GROUP:-dialout}']
    volumes:
      - /dev:/host/dev:ro
      - spool:/data
    healthcheck:
      <<: *checked
      test:
        - CMD
        - node
        - /app/deploy/health.js
        - mqtt://mosquitto:1883
        - hwap/${HWAP_SITE:-site}/device/${HWAP_SENSOR:-tower}

  # The simulator profile is a second site on port 8081, so made-up wind never reaches the real record or recipients.
  simulator:
    <<: *hwap
    profiles: [simulator]
    command: sim --scenario storm --broker mqtt://mosquitto:1883 --topic sim/wind
    environment: *simulated-user
    healthcheck:
      <<: *checked
      test: [CMD, node, /app/deploy/health.js, 'mqtt://mosquitto:1883', sim/wind]

  simulated-device:
    <<: *hwap
    profiles: [simulator]
    command: >-
      device --source mqtt://mosquitto:1883 --topic sim/wind --broker mqtt://mosquitto:1883 --data /tmp/spool
      --site simulated --sensor simulated
    environment:
      <<: *simulated-user
      HWAP_SOURCE_USERNAME: simulated
      HWAP_SOURCE_PASSWORD: ${HWAP_SIMULATOR_PASSWORD:?put it in .env}
    healthcheck:
      <<: *checked
      test: [CMD, node, /app/deploy/health.js, 'mqtt://mosquitto:1883', hwap/simulated/device/simulated]

  simulated-server:
    <<: *server
    profiles: [simulator]
    depends_on: [mosquitto, simulator, simulated-device]
    ports: ['8081:8080']
    volumes:
      - ./deploy/simulated:/site:ro
      - simulated-record:/data

volumes:
  mosquitto:
  record:
  spool:
  simulated-record:
