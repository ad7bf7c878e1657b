# Settings come from a file called .env beside this one: see docs/deployment.md.
x-section13: &section13
  image: section13
  pull_policy: never
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: [.env]
  volumes: ["data:/data"]
  environment:
    SITE_URL: ${SITE_URL:?the address that people use, starting https}
    SECRET_KEY: ${SECRET_KEY:?50 or more random characters}
    DATABASE_URL: postgres://section13:${POSTGRES_PASSWORD:?letters and digits}@postgres/section13
    REDIS_URL: redis://redis/0
    HEARTBEAT_FILE: /tmp/alive
  depends_on:
    setup: {condition: service_completed_successfully}

x-heartbeat: &heartbeat
  test: ["CMD-SHELL", 'find "$$HEARTBEAT_FILE" -mmin -2 | grep -q .']
  interval: 30s
  start_period: 30s

services:
  setup:
    <<: *section13
    # The only build, since several of one tag collide in Docker's containerd image store.
    build: .
    pull_policy: build
    command: [section13, setup]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}

  web:
    <<: *section13
    command: [section13, web, --host, 0.0.0.0, --port, "8000"]
    # Only the proxy that ends TLS should reach it.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health/')"]
      interval: 15s
      start_period: 30s

  worker:
    <<: *section13
    command: [section13, worker]
    healthcheck: *heartbeat

  runner:
    <<: *section13
    command: [section13, runner]
    healthcheck: *heartbeat

  scheduler:
    <<: *section13
    command: [section13, scheduler]
    healthcheck: *heartbeat

  postgres:
    image: postgres:15
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: section13
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?letters and digits}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, section13]
      interval: 5s

  # It holds only reminders of work that the database records, so it keeps nothing on disk.
  redis:
    image: redis:7
    user: redis
    command: [redis-server, --save, ""]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
