# yaml-language-server: $schema=../schemas/structure.schema.json
#
# AN EXAMPLE, WITH INVENTED FIGURES. No engineer has approved it. Put in your own plan, word for word.
version: 1
kind: table
name: Camera platform
top: 16 m

plan:
  levels: # One level is enough.
    - name: Platform down
      stage: lower
      gust: over 12 m/s
      until: { for: 15 min }
      do:
        - { who: operator, what: Lower the basket to the ground and get out, within: 3 min }

daily_checks:
  - The outriggers are on their pads, and the platform is level
