# yaml-language-server: $schema=../schemas/structure.schema.json
#
# A smaller goal post in metric units, with ballast and a sliding check. Its wind coefficients are worked out
# from its sizes, and its plan is what `hwap propose` gave for it. It is an illustration: no engineer has seen it.

version: 1
kind: goal-post
name: Delay screen

screen:
  width: 5 m
  depth: 3 m # bottom edge to top edge
  weight: 550 kg

frame:
  tower_height: 7.5 m
  span: 5.6 m
  leg_reach: 2 m # from the centre of a tower to the tip of a leg
  truss_width: 300 mm
  parts:
    - { name: towers and legs, count: 2, weight: 140 kg }
    - { name: header, weight: 45 kg }

ballast: 600 kg # in all, fixed to the frame and shared evenly between the towers
friction: 0.6 # between the legs and the ground

wind:
  exposure: C # B: town or woods. C: open country. D: shore or flats.

plan:
  standby_over: 8 m/s
  heights:
    - { height: 7 m, up_to: 16 m/s } # has its factors up to 16.6 m/s
    - { height: 5 m, up_to: 18 m/s } # has its factors up to 20.9 m/s
    - { height: 3 m, up_to: 19 m/s, on_ground: true } # has its factors up to 23.2 m/s
  evacuate_over: 19 m/s
  keep_clear_over: 22 m/s
  frame_rated_to: 26 m/s
  lower_system_under: 6 m/s
