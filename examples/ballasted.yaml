# yaml-language-server: $schema=../schemas/structure.schema.json
#
# A panel on a weighted base: a ground-stacked LED wall, a trailer screen, a banner frame or a PA tower.
# THESE FIGURES ARE INVENTED. Put in your own and your engineer's plan, then run hwap check with this file's name.

version: 1
kind: ballasted
name: Side screen

panel:
  width: 5 m
  depth: 3 m # bottom edge to top edge
  clearance: 2.5 m # ground to bottom edge
weight: 3000 kg # all of it, ballast included
base: 4 m # front to back
# offset: 0.3 m # if the weight's centre is forward or back of the middle of the base
friction: 0.6 # or a pair of materials, such as steel on concrete

wind:
  code: en-1991 # or asce-7-05, asce-7-16 or asce-7-22, with an exposure in place of the terrain
  terrain: II # 0: sea. I: flat and bare. II: open country. III: suburb. IV: city.

# Every speed is a 3-second gust. If the panel can be lowered, add heights, as in goal-post.yaml.
plan:
  standby_over: 12 m/s
  evacuate_over: 18 m/s
  keep_clear_over: 20 m/s
