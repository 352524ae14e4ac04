x-imprimatur: &imprimatur
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    DATABASE_URL: postgres://postgres:${POSTGRES_PASSWORD:?choose a password}@postgres/postgres
    REDIS_URL: redis://redis
    IMPRIMATUR_PUBLIC_URL: ${IMPRIMATUR_PUBLIC_URL:-http://localhost:3000}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_started }

services:
  api:
    <<: *imprimatur
    ports: ['127.0.0.1:3000:3000']
    volumes: ['files:/data']
  worker:
    <<: *imprimatur
    command: worker
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ['database:/var/lib/postgresql']
    healthcheck: { test: pg_isready -h 127.0.0.1 -U postgres, interval: 3s, retries: 20 }
  redis:
    image: redis:7
    restart: unless-stopped

volumes:
  files:
  database:
