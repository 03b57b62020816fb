# The site of docker-compose.yml's simulator profile. It has no recipients, and a record of its own.
id: simulated
name: SIMULATED WIND
hold: 30 s
lowering_time: 20 s
sensors:
  - id: simulated
structures:
  - id: screen
    name: Simulated screen
public_url: http://localhost:8081
