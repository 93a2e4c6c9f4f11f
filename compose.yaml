# Neo4j with Graph Data Science, and Epigraph's service. See docs/operating.md.
#   NEO4J_PASSWORD=… EPIGRAPH_API_KEY=… docker compose up

x-epigraph: &epigraph
  build: .
  restart: unless-stopped
  init: true

services:
  neo4j:
    image: neo4j:5.26-community
    restart: unless-stopped
    stop_grace_period: 2m
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?set it to 8 or more characters, without a slash}"
      NEO4J_PLUGINS: '["graph-data-science"]'
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_server_bolt_telemetry_enabled: "false"
      NEO4J_dbms_security_allow__csv__import__from__file__urls: "false"
      NEO4J_server_memory_heap_max__size: ${EPIGRAPH_NEO4J_HEAP:-4g}
      NEO4J_server_memory_pagecache_size: ${EPIGRAPH_NEO4J_PAGE_CACHE:-1g}
      NEO4J_db_checkpoint_interval_time: 30s
    ports:
      - "127.0.0.1:7474:7474"
      - "127.0.0.1:7687:7687"
    volumes:
      - data:/data
    healthcheck:
      test: ["CMD-SHELL", 'cypher-shell -u neo4j -p "$${NEO4J_AUTH#neo4j/}" "RETURN 1"']
      interval: 15s
      timeout: 15s
      retries: 5
      start_period: 3m

  epigraph:
    <<: *epigraph
    depends_on:
      neo4j:
        condition: service_healthy
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD}
      EPIGRAPH_API_KEY: "${EPIGRAPH_API_KEY:?set it to 16 or more characters}"
      # Passed on only when set.
      EPIGRAPH_READ_KEY:
      EPIGRAPH_SCHEDULER:
    ports:
      - "127.0.0.1:8000:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "from urllib.request import urlopen; urlopen('http://127.0.0.1:8000/ready')"]
      interval: 15s
      timeout: 10s
      retries: 5
      start_period: 1m

  # EPIGRAPH_SCHEDULER=tcp://scheduler:8786 docker compose --profile dask up --scale worker=4
  # Whoever reaches a Dask port can run code there, so none is published.
  scheduler:
    <<: *epigraph
    profiles: [dask]
    command: ["dask", "scheduler", "--no-dashboard"]

  worker:
    <<: *epigraph
    profiles: [dask]
    depends_on: [scheduler]
    command: ["dask", "worker", "tcp://scheduler:8786", "--nworkers", "1", "--no-dashboard"]

volumes:
  data:
