# One site: its structures, its anemometers and who is told.
# A line that starts with # is switched off. Give every quantity its unit: 30 ft, 9.1 m, 5 min.
# Restart the server after a change. docs/site.md explains every key.
version: 1

id: site # Its name in MQTT topics. Each site of a company needs its own.
name: Main stage
time_zone: UTC # Such as America/Chicago. Times in alerts and daily checks follow it.
units:
  speed: mph # mph, km/h, m/s or kt
  length: ft # ft or m

hold: 30 min # An order stands until this long has passed with no such gust.
lowering_time: 5 min # The crew has this long to confirm a lower height.

sensors:
  - id: tower
    # height: 32 ft      # Above the ground. It belongs at the top of a tower.
    # distance: 0 ft     # From the structure. It belongs within 50 yards.

structures:
  - id: screen
    name: Main screen
    file: goal-post.yaml # AN EXAMPLE: put your own engineer's figures in that file.
    sensors: [tower] # With several, the worst governs.

daily_checks:
  due: '10:00'
  # extra:
  #   - Screen tie-offs in place

# Who is told, in the order of the chain. An unanswered alert moves on to the next person.
# An evacuation goes to everyone at once. docs/alerts.md covers each channel.
# recipients:
#   - name: Stage manager
#     role: stage manager
#     from_stage: standby
#     channels:
#       ntfy: { env: STAGE_MANAGER_NTFY_TOPIC }
#   - name: Siren
#     from_stage: evacuate
#     channels:
#       siren: { relay: tasmota, device: stage-siren }

# Forecasts and warnings are off until you give a location. They need the internet.
# weather:
#   latitude: 32.78
#   longitude: -96.80
#   contact: you@example.com
