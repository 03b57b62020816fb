# yaml-language-server: $schema=../schemas/structure.schema.json
#
# A sign with an arm each side of one steel post: the butterfly example of Caltrans's post selection chart.
# The plan is an illustration: put in your engineer's own. Then run:  hwap check my-sign.yaml

version: 1
kind: overhead-sign
name: Butterfly sign

# A sign cannot be lowered, so its plan has no heights. Every speed is a 3-second gust.
plan:
  standby_over: 50 mph
  evacuate_over: 75 mph
  keep_clear_over: 85 mph

centre_height: 29 ft # from the base plate to the middle of the panels: 21 ft to 29 ft
panel_depth: 8.34 ft
arms: # each measured from the post
  - { length: 30 ft, weight: 5311 lb }
  - { length: 20 ft, weight: 3933 lb }
walkway: 110 lb/ft # walkway, rail and panels, on top of the weights above

post_type: VIII # as built. Leave it out and the lightest that will do is chosen.
