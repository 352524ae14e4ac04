x-imprimatur: &imprimatur
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 40s
  environment:
    # The password stays out of the URL, where it would have to be percent-encoded.
    DATABASE_URL: postgres://postgres@postgres/postgres
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    REDIS_URL: redis://redis
    IMPRIMATUR_DATACITE_PASSWORD: ${IMPRIMATUR_DATACITE_PASSWORD:-}
    IMPRIMATUR_DATACITE_PREFIX: ${IMPRIMATUR_DATACITE_PREFIX:-}
    IMPRIMATUR_DATACITE_URL: ${IMPRIMATUR_DATACITE_URL:-}
    IMPRIMATUR_DATACITE_USER: ${IMPRIMATUR_DATACITE_USER:-}
    IMPRIMATUR_PUBLIC_URL: ${IMPRIMATUR_PUBLIC_URL:-http://localhost:3000}
    # A proxy on this machine reaches the container from Docker's private network.
    IMPRIMATUR_TRUSTED_PROXIES: ${IMPRIMATUR_TRUSTED_PROXIES:-uniquelocal}
    IMPRIMATUR_ADMIN_TOKEN: ${IMPRIMATUR_ADMIN_TOKEN:-}
    IMPRIMATUR_DISK_RESERVE_BYTES: ${IMPRIMATUR_DISK_RESERVE_BYTES:-}
    IMPRIMATUR_LOG_LEVEL: ${IMPRIMATUR_LOG_LEVEL:-}
    IMPRIMATUR_MAIL_FROM: ${IMPRIMATUR_MAIL_FROM:-}
    IMPRIMATUR_MAX_FILE_BYTES: ${IMPRIMATUR_MAX_FILE_BYTES:-}
    IMPRIMATUR_OIDC_CLIENT_ID: ${IMPRIMATUR_OIDC_CLIENT_ID:-}
    IMPRIMATUR_OIDC_CLIENT_SECRET: ${IMPRIMATUR_OIDC_CLIENT_SECRET:-}
    IMPRIMATUR_OIDC_ISSUER: ${IMPRIMATUR_OIDC_ISSUER:-}
    IMPRIMATUR_PLUGINS: ${IMPRIMATUR_PLUGINS:-}
    IMPRIMATUR_RUN_TIMEOUT_SECONDS: ${IMPRIMATUR_RUN_TIMEOUT_SECONDS:-}
    IMPRIMATUR_STATUS_CODES: ${IMPRIMATUR_STATUS_CODES:-}
    SMTP_URL: ${SMTP_URL:-}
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
