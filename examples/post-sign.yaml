# yaml-language-server: $schema=../schemas/structure.schema.json
#
# Two sign panels on two wood posts. The stress, the soil, the wind speed and the plan are illustrations:
# put in your engineer's own. Then run:  hwap check my-sign.yaml

version: 1
kind: post-sign
name: Gate sign

# A sign cannot be lowered, so its plan has no heights. Every speed is a 3-second gust.
plan:
  standby_over: 40 mph
  evacuate_over: 60 mph
  keep_clear_over: 70 mph

# centre is the height of a panel's middle, above the ground at the middle of the row of posts.
panels:
  - { width: 4 ft, depth: 4 ft, centre: 9 ft }
  - { width: 3 ft, depth: 2 ft, centre: 6 ft }
mounting_height: 5 ft # to the bottom of the lowest panel: 5 ft or 7 ft
ground: level # or "1.5:1" or "2:1"

posts:
  count: 2 # 1, 2 or 3
  spacing: 2.4 ft
  size: 4x6
  width: 3.5 in # the true size, along the face of the sign
  depth: 5.5 in # the true size, along the wind
  allowable_bending: 1400 psi
  # hwap has no agency's post table. To check against yours as well, copy in the rows that apply:
  # table:
  #   source: the table's title
  #   rows:
  #     - { posts: 2, size: 4x6, centroid: 9 ft, area: the table's figure in ft2 }

foundation: # leave it out and the soil is not checked
  embedment: 3.5 ft
  diameter: 1 ft # the width that bears on the soil
  soil: { type: sand, unit_weight: 110 pcf, friction_angle: 30 deg }
  # soil: { type: clay, cohesion: 750 psf }

wind:
  design_speed: 85 mph
