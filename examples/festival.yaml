# AN EXAMPLE, WITH INVENTED FIGURES: a metric site with three structures, each on its own plan.
# After a change, run "hwap check site.yaml", then apply it under Settings. docs/site.md explains every key.
version: 1

id: festival
name: Example festival
time_zone: Europe/Berlin
units: { speed: m/s, length: m }

hold: 30 min
ease_margin: 1.5 m/s

sensors:
  - { id: roof, height: 11 m }
  - { id: mast, height: 16 m }

structures:
  - { id: stage, file: stage-roof.yaml, sensors: [roof] }
  - { id: bar, file: marquee.yaml } # With no sensors named, the worst of them all governs.
  - { id: camera, file: access-platform.yaml, sensors: [mast] }

# In place of the usual items. Each structure's file adds its own.
opening_checklist:
  - The safety officer has walked the site with the event control team
  - Each owner of an action knows that it is theirs
daily_checks:
  due: '11:00'
  items:
    - Weather forecast read

# A role is what the plans call "who". docs/alerts.md covers each channel.
# recipients:
#   - name: Stage manager
#     role: stage manager
#     channels:
#       ntfy: { env: STAGE_MANAGER_NTFY_TOPIC }
#   - name: Head rigger
#     role: riggers
#     structures: [stage]
#     channels:
#       ntfy: { env: RIGGERS_NTFY_TOPIC }
