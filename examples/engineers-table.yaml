# yaml-language-server: $schema=../schemas/structure.schema.json
#
# The shortest structure file: only the action table from your engineer's package.
# hwap gives every order from it. With no sizes, it shows the factor of safety as unavailable.
# The figures here are illustrations. Every speed is a 3-second gust.

version: 1
kind: table
name: Side screen

plan:
  standby_over: 8 m/s
  heights: # tallest first; leave this out for a structure that cannot be lowered
    - { height: 8 m, up_to: 12 m/s }
    - { height: 6 m, up_to: 15 m/s }
    - { height: 3 m, up_to: 18 m/s, on_ground: true }
  evacuate_over: 18 m/s
  keep_clear_over: 21 m/s

top: 9 m # optional: its highest point, where the anemometer belongs
