# yaml-language-server: $schema=../schemas/structure.schema.json
#
# AN EXAMPLE, WITH INVENTED FIGURES. No engineer has approved it. Put in your own plan, word for word.
version: 1
kind: table
name: Bouncy castle
top: 14 ft

plan:
  levels:
    - name: Watch the castle
      stage: standby
      gust: over 16 mph
      do:
        - { who: attendant, what: Look over every anchor }

    - name: Children off
      stage: evacuate
      gust: at 22 mph
      until: { under: 18 mph, for: 30 min }
      do:
        - { who: attendant, what: 'Get everyone off, then stop the blower', within: 2 min }

opening_checklist:
  - Every anchor point is staked
daily_checks:
  - Stakes are firm, and no rope is worn
