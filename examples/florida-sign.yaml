# yaml-language-server: $schema=../schemas/structure.schema.json
#
# A new overhead sign with two traffic signals, checked by Florida's rules of January 2010.
# Every size, the soil, the wind speed and the plan are illustrations: put in your engineer's own.

version: 1
kind: overhead-sign
name: Florida sign

plan:
  standby_over: 50 mph
  evacuate_over: 75 mph
  keep_clear_over: 85 mph

centre_height: 24 ft
panel_depth: 6 ft
arms:
  - { length: 24 ft, weight: 4200 lb }
post_type: VII

wind:
  design_speed: 130 mph # a new design needs its own speed

florida:
  use: overhead-sign # it sets the design life
  road: urban # or rural
  signals:
    - { area: 9 ft2, weight: 60 lb, from_post: 12 ft }
    - { area: 9 ft2, weight: 60 lb, from_post: 22 ft, swings: true }
  # A structure that already stands takes its county's speed. Remove wind above, and give:
  # existing: { county: Broward, height_coefficient: 1.0 }

foundation:
  embedment: 14 ft
  diameter: 4 ft
  soil: { type: clay, cohesion: 1500 psf }
