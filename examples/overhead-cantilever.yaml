# yaml-language-server: $schema=../schemas/structure.schema.json
#
# A sign that reaches over the road from one steel post: the cantilever example of Caltrans's post selection
# chart. The plan is an illustration: put in your engineer's own. Then run:  hwap check my-sign.yaml

version: 1
kind: overhead-sign
name: Cantilever sign

# A sign cannot be lowered, so its plan has no heights. Every speed is a 3-second gust.
plan:
  standby_over: 50 mph
  evacuate_over: 75 mph
  keep_clear_over: 85 mph

centre_height: 24.58 ft # from the base plate to the middle of the panels: 21 ft to 29 ft
panel_depth: 7.5 ft
arms: # each measured from the post
  - { length: 26 ft, weight: 7534 lb }
  - { length: 1.5 ft, weight: 511 lb } # the stub behind the post
walkway: 0 lb/ft # the weights above include the walkway, rail and panels

post_type: VI # as built. Leave it out and the lightest that will do is chosen.

# hwap does not have the chart, so it estimates each post's limit from its pipe. To use the chart, copy in:
# chart_limits:
#   VI: the chart's figure in lb-ft
