# yaml-language-server: $schema=../schemas/structure.schema.json
#
# AN EXAMPLE, WITH INVENTED FIGURES. No engineer has approved it. Put in your own plan, word for word.
version: 1
kind: table
name: Festival stage roof
top: 11 m

plan:
  measured_at: 10 m
  levels: # Mildest first. The last one that applies is the order.
    - name: Riggers stand by
      stage: standby
      gust: over 11 m/s
      do:
        - { who: stage manager, what: Call the riggers to the wings }

    - name: Strip the stage
      stage: lower # The crew acts, and the show goes on.
      gust: over 13 m/s
      mean: over 9.5 m/s # Either one is enough.
      do:
        - { who: riggers, what: Release the side and rear scrims, within: 10 min }
        - { who: sound crew, what: Bring both PA hangs to the deck, within: 15 min }

    - name: Everyone off the stage
      stage: evacuate
      gust: at 17 m/s
      unless_done: Strip the stage # A stripped roof stands more.

    - name: Stop the show
      stage: evacuate
      gust: at 21 m/s
      until: { under: 16 m/s, for: 30 min }
      do:
        - { who: stage manager, what: Make the announcement and empty the stage and pit, within: 3 min }

    - name: Clear 40 m around
      stage: keep-clear
      gust: over 26 m/s

opening_checklist:
  - Ballast is as drawn, and counted
  - Every cross-brace is in and tight
  - The scrims' quick releases have been tried
daily_checks:
  - No ballast has moved or leaked
  - No water is standing on the roof
