# yaml-language-server: $schema=../schemas/structure.schema.json
#
# AN EXAMPLE, WITH INVENTED FIGURES. No engineer has approved it. Put in your own plan, word for word.
version: 1
kind: table
name: Bar marquee
top: 5 m

plan:
  levels:
    - name: Close up the marquee
      stage: lower
      gust: over force 6 # That is, from where force 7 begins: 13.9 m/s.
      do:
        - { who: site crew, what: Lace every wall shut and check the stakes, within: 15 min }

    - name: Empty the marquee
      stage: evacuate
      gust: at 18 m/s
      until: { under: 14 m/s, for: 30 min }
      do:
        - { who: bar manager, what: Move everyone out and turn off the gas, within: 5 min }

    - name: Keep 20 m from the marquee
      stage: keep-clear
      gust: over 23 m/s

daily_checks:
  - No stake has lifted, and every strap is tight
