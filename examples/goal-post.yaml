# yaml-language-server: $schema=../schemas/structure.schema.json
#
# An LED wall that hangs from a truss goal post: the structure that hwap watches when it is given no other.
# The figures are those of one engineer's package for one rig. For your rig, copy this file and put in
# the figures of your own package. Then run:  hwap check my-rig.yaml
#
# Write every figure with its unit (30 ft, 9.1 m, 1800 lb, 816 kg, 30 mph, 13.4 m/s) and with no commas.
# Indent with spaces. Anything after a # is a comment.

version: 1
kind: goal-post
name: LED wall

# What the crew does as the wind rises. Every speed is a 3-second gust.
plan:
  standby_over: 20 mph # qualified crew in place
  # Each height, to the top of the screen, is allowed up to its gust and no further.
  # So 32 mph needs 25 ft, because 30 ft is rated only to 30 mph.
  heights:
    - { height: 30 ft, up_to: 30 mph }
    - { height: 25 ft, up_to: 35 mph }
    - { height: 20 ft, up_to: 40 mph }
    - { height: 12 ft, up_to: 45 mph, on_ground: true } # off the system and secured
  evacuate_over: 45 mph # stop the show and clear the area
  keep_clear_over: 50 mph # everyone keeps away, crew included
  frame_rated_to: 60 mph # the rating of the frame with no screen on it
  lower_system_under: 15 mph # the towers may come down only in less wind than this

screen:
  width: 20 ft
  depth: 12 ft # bottom edge to top edge
  weight: 1800 lb
  # This package works as if the screen's top were 2 ft under each height above.
  # Leave this line out unless your engineer's does the same: it makes the factors larger.
  hangs_below: 2 ft

frame:
  tower_height: 31.75 ft
  span: 21.333 ft # the header's length
  leg_reach: 10 ft # from the centre of a tower to the tip of a leg, front and back
  truss_width: 16 in
  truss_solidity: 0.3 # the share of a truss face that is metal
  truss_weight: 7 lb/ft
  parts: # what holds it down: a length of truss or a weight, for each one
    - { name: towers, count: 2, length: 31.75 ft }
    - { name: cross trusses, count: 2, length: 21.333 ft }
    - { name: braces, count: 2, length: 13.25 ft }
    - { name: leg trusses, count: 2, length: 21.333 ft }
    - { name: fittings, count: 2, weight: 14 lb }
  # The lengths that this package puts in the wind. Leave both out to use tower_height and span.
  tower_in_wind: 31.25 ft
  bare: { tower_height: 32 ft, cross_truss: 32 ft, cross_truss_at: 23.3 ft }

ballast: 0 lb # in all, fixed to the frame and shared evenly between the towers

# Sliding is checked only if you give the friction between the legs and the ground. This package does not.
# friction: 0.6

wind:
  exposure: C # B: town or woods. C: open country. D: shore or flats.
  # The engineer's own coefficients. Leave them out and they are worked out from the sizes above.
  kz: 1.01
  screen_cf: 1.76
  design: # the building code's wind, for the sheet; never applied to a measured gust
    speed: 90 mph
    in_place_under: 6 weeks

# Optional: the strength of the truss (welded 6061-T6), against the forces in the engineer's frame analysis.
members:
  chord_centres: 14.1 in
  truss_chord:
    area: 0.799 in2
    inertia: 0.310 in4
    radius_of_gyration: 0.623 in
    radius_over_wall: 6.1
    length: 20 in
    k: 0.9
  tower_chord:
    area: 1.07 in2
    radius_of_gyration: 0.605 in
    radius_over_wall: 4.3
    length: 20 in
    k: 0.9
  diagonal:
    area: 0.312 in2
    radius_of_gyration: 0.336 in
    radius_over_wall: 4.03
    length: 17.25 in
    k: 1.0
    diameter: 1.05 in
    angle: 45 deg
    weld: 0.1875 in
  end_weld: { size: 0.1875 in, length: 6 in }
  bolt: { diameter: 0.625 in, strength: 150 ksi }
  demands:
    truss: { shear: 1.0 kip, axial: 1.6 kip, moment: 3 kip-ft }
    tower: { shear: 1.2 kip, axial: 1.1 kip, moment: 11 kip-ft }
  head_block: { channels: 2, inertia: 15.2 in4, depth: 6 in, flange: 0.343 in, span: 29 in, load: 4 kip }
